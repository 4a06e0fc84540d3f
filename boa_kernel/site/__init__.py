"""`boa-kernel site`: a JupyterLite site, whose kernels run in the visitor's browser.

`kernel` runs there, in Pyodide, under the scripts in web/. The other modules build the site.
"""
