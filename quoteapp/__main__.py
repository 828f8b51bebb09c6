import sys

from quoteapp.cli.main import main

sys.exit(main())
