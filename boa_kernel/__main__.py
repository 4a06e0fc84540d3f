import sys

from boa_kernel.cli.main import main

sys.exit(main())
