"""What `new --from FILE` tells its user."""

from collections import Counter
from pathlib import Path

import click

from reportgen.commands import terminal
from reportgen.importing.importer import import_document
from reportgen.importing.losses import Loss

_LONGEST_QUOTE = 70


def import_and_report(folder: Path, document: Path) -> bool:
    """Whether the new project builds."""
    imported = import_document(folder, document)
    for remark in imported.remarks:
        click.echo(remark)
    kinds: dict[str, list[Loss]] = {}
    for loss in imported.losses:
        kinds.setdefault(loss.lost.kind, []).append(loss)
    for losses in kinds.values():
        for loss, count in Counter(losses).items():
            times = f" ({count} times)" if count > 1 else ""
            terminal.say(f"{loss.file}:{loss.line}: not carried over: {_described(loss)}{times}")
        terminal.say(f"  hint: {losses[0].advice}")
    terminal.report(imported.errors)
    command = f'reportgen build "{folder}"'
    if imported.errors:
        click.echo(f"Made {folder}, but it does not build yet. Mend the errors above, then run: {command}")
    elif imported.losses:
        marked = f"Places marked with ==[…]== in it: {len(imported.losses)}"
        click.echo(f"Made {folder}. {marked}. Read it beside the original, then run: {command}")
    else:
        click.echo(f"Made {folder}. Read it beside the original, then run: {command}")
    return not imported.errors


def _described(loss: Loss) -> str:
    quoted = " ".join(f"{loss.lost.source} {loss.lost.words}".split())
    if len(quoted) > _LONGEST_QUOTE:
        quoted = f"{quoted[:_LONGEST_QUOTE]}…"
    return loss.lost.kind + (quoted and f" `{quoted}`") + (loss.lost.cause and f": {loss.lost.cause}")
