import sys

from omnipitch.tournament.cli import main

sys.exit(main())
