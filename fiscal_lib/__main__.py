import sys

from fiscal_lib.commands.main import main

if __name__ == "__main__":
    sys.exit(main())
