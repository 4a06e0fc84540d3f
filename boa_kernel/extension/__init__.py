"""`%load_ext boa_kernel`: the four dialects as cell magics in IPython, beside Python."""
