"""The options that say when a claimed ball is good enough."""

import click

from chebball._cli.parameters import RATIONAL

tolerance_option = click.option(
    "--tolerance", type=RATIONAL, default="0", metavar="T", help="Let 1 + T times the radius enclose; 0 by default."
)
optimal_within_option = click.option(
    "--optimal-within", type=RATIONAL, metavar="G", help="Also require a radius of at most 1 + G times the optimum."
)
