"""The commands that open the app."""

from importlib.metadata import version as installed_version
from typing import Annotated

from typer import Argument, Context, Exit, Option

from smss_core.cli import options
from smss_core.cli.output import write


def default(
    context: Context, version: Annotated[bool, Option("--version", help="Print the version.")] = False
) -> None:
    if version:
        write(f"smss {installed_version('smss-explorer')}")
        raise Exit
    if context.invoked_subcommand is None:
        app()


def app(
    sources: Annotated[list[str] | None, Argument(metavar="NETWORK", help=options.NETWORK_HELP)] = None,
    port: Annotated[
        int | None, Option(min=1, max=65535, help="The port.  [default: the first free one from 8501]")
    ] = None,
    host: Annotated[
        str | None, Option(help="Serve others on this address, such as 0.0.0.0.  [default: loopback only]")
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Also answer to this host name, such as a reverse proxy's. Repeatable."),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
    encoding: options.Encoding = None,
    max_input_mb: options.MaxInput = None,
    max_types: options.MaxTypes = None,
    max_entries: options.MaxEntries = None,
    max_side: options.MaxSide = None,
    max_heatmap: Annotated[
        int | None, Option(min=2, help="The limit on a heatmap's side.  [default: 200]")
    ] = None,
    max_graph: Annotated[
        int | None, Option(min=2, help="The limit on the objects in a drawing.  [default: 500]")
    ] = None,
    keep_in: Annotated[
        str | None,
        Option(
            metavar="FOLDER",
            help="Keep uploads here.  [default: your data folder; on a shared server, in memory only]",
        ),
    ] = None,
    no_keep: Annotated[bool, Option("--no-keep", help="Hold uploads in memory only.")] = False,
) -> None:
    """Open the explorer in a browser."""
    from smss_core.launcher import launch

    limits = options.limits_from(
        max_input_mb,
        max_types,
        entries=max_entries,
        matrix_side=max_side,
        heatmap_side=max_heatmap,
        graph_objects=max_graph,
    )
    launch(
        sources or (), port, host, not no_browser, limits, encoding, allow_host or (), keep_in, not no_keep
    )
