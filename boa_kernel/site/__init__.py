"""`boa-kernel site`: a JupyterLite site, whose kernels run in the visitor's browser.

`kernel` and `stack` run there, in Pyodide, under the scripts in web/. The rest build the site.
"""
