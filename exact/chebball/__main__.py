"""`python -m chebball` is the `chebball` command."""

from chebball._cli.main import main

if __name__ == "__main__":
    main()
