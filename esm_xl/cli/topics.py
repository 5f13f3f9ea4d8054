"""The topics of `template --with`. The declarations are imported only when needed, so that help comes at once."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from esm_xl.schema.topics import Topic


class CommandWithTopics(click.Command):
    """Its help ends with the topics."""

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from esm_xl.schema.topics import OPTIONAL_TOPICS, TOPICS

        with formatter.section("Topics"):
            formatter.write_dl([(topic.value, TOPICS[topic].need) for topic in OPTIONAL_TOPICS])


def asked_for(typed: Iterable[str], everything: bool) -> "list[Topic | str]":
    """The topics and single sheets that `--with` names, also in a list with commas. Of two alike, the topic wins."""
    from esm_xl.data import names
    from esm_xl.data.vocabulary import SHEET_NAMES
    from esm_xl.schema.topics import OPTIONAL_TOPICS, Topic

    known: dict[str, Topic | str] = {**SHEET_NAMES, **{topic.value: topic for topic in Topic}}
    asked: list[Topic | str] = list(Topic) if everything else []
    for name in (part.strip() for text in typed for part in text.split(",") if part.strip()):
        if names.fold(name) not in known:
            topics = [topic.value for topic in OPTIONAL_TOPICS]
            meant = names.near_miss(name, topics) or names.near_miss(name, SHEET_NAMES.values())
            hint = f" Did you mean '{meant}'?" if meant else ""
            message = f"'{name}' is no topic or sheet.{hint} The topics are {', '.join(topics)}."
            raise click.BadParameter(message, param_hint="--with")
        asked.append(known[names.fold(name)])
    return asked
