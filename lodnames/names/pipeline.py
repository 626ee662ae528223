"""The parser: its stages, in the order in which they see a name.

`tokenize` gives each word its flags. A stage runs only if the name has one of the flags that are
listed beside it, so "Ana Paz Soto" goes straight to the last two.

A stage receives a `Draft` and `read_rest`, which runs the stages below it. It can refuse the name,
or read the whole name itself. It can also take something off the draft, such as a title, call
`read_rest`, and add what it took to the name that comes back.
"""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace

from lodnames.model import Row
from lodnames.names import (
    bynames,
    columns,
    doubts,
    inverted,
    non_names,
    order,
    particles,
    segments,
    sobriquets,
    split,
    titles,
)
from lodnames.names.context import Draft, ParseContext, Reader
from lodnames.names.name import Name
from lodnames.names.spacing import separate_words
from lodnames.names.tokens import Has, tokenize
from lodnames.text import memoize

Stage = Callable[[Draft, Reader], Name]
ColumnStage = Callable[[Name, Draft], Name]


def read_name(row: Row, context: ParseContext, screened: bool = True) -> Name:
    """Read a row whose cells are tidy. Unless `screened`, assume that it names one person."""
    return read_draft(make_draft(row, context, screened))


def make_draft(row: Row, context: ParseContext, screened: bool = True) -> Draft:
    text = row.name or f"{row.forenames} {row.surnames}".strip()
    tokens, flags = tokenize(text, context.convention)
    return Draft(row, context, screened, flags | columns.flags_of(row), text, tokens)


def read_draft(draft: Draft) -> Name:
    read, column_stages = _stages_for(draft.flags)
    name = read(draft)
    for stage in column_stages:
        name = stage(name, draft)
    return name


def _read_separated(draft: Draft) -> Name:
    """Start again with "J. A." for "JA" and "del Olmo" for "del-Olmo"."""
    text = separate_words(draft)
    tokens, flags = tokenize(text, draft.context.convention)
    flags = (flags | columns.flags_of(draft.row)) & ~Has.RUN_TOGETHER
    return read_draft(replace(draft, flags=flags, text=text, tokens=tokens))


_SEGMENTS = Has.COMMA | Has.MARK  # the text may have more than the name proper
_MAY_BE_REVERSED = Has.SURNAMES_FIRST | Has.INITIAL | Has.STOP | _SEGMENTS

STAGES: tuple[tuple[int, Stage], ...] = (
    (Has.HINT, columns.trust_hints),
    (Has.SUSPECT | Has.MARK, non_names.refuse_non_names),  # Universidad de Chile
    (Has.MARK, segments.take_nickname),  # Gabriel "Gabo" García
    (_SEGMENTS, segments.take_additions),  # Ana Paz, Condesa de Lemos, 1900-1980
    (Has.STOP | Has.MARK, non_names.flag_odd_text),  # Ana P4z
    (Has.HINT, segments.read_phrase),  # Fray Mocho
    (Has.TITLE, doubts.flag_titled_name),  # Ángel de Saavedra, Duque de Rivas
    (Has.TITLE, segments.read_under_title),  # Rivas, Ángel Saavedra, Duque de
    (_SEGMENTS | Has.TITLE, inverted.read_inverted),  # Toro, Guillermo del
    (Has.NUMERAL, bynames.tell_numeral_from_initial),  # el rey Felipe V
    (_MAY_BE_REVERSED, order.read_surnames_first),  # Cortés García A.
    # From here on, the name is in direct order.
    (_SEGMENTS, bynames.join_byname),  # Cerverí, de Girona
    (Has.TITLE | Has.HINT | _SEGMENTS, titles.take_titles),  # Sor Juana Inés
    (Has.INITIAL | Has.STOP, doubts.flag_degree),  # Q.F.B. Ana Paz Soto
    (Has.DECLINED, particles.take_endings),  # Enekoren
    (Has.NUMERAL, bynames.read_numeral),  # Alfonso X el Sabio
    (Has.HINT | _SEGMENTS, bynames.read_place),  # Luis de Granada
    (Has.SOBRIQUET, sobriquets.read_sobriquet),  # Diego el Cigala
    (Has.WHOLE_NAME, doubts.flag_whole_name),  # Túpac Amaru
    (Has.ANYTHING, split.group_words),  # Guillermo | del Toro
    (Has.HINT, columns.check_stated_surnames),  # María | del Carmen Robledo
    (Has.HINT, split.split_as_stated),
    (Has.PARTICLE, non_names.refuse_couples),  # Ana Paz y Luis Rey
    (Has.PARTICLE, bynames.read_appellation),  # Teresa de Jesús
    (Has.TITLE | Has.HINT, bynames.read_forenames_alone),  # Reina María Cristina
)
LAST_STAGE: Reader = split.split_by_score

# These then complete the name, in order.
COLUMN_STAGES: tuple[tuple[int, ColumnStage], ...] = (
    (Has.ARTICLE | Has.PARTICLE, columns.mark_linked_article),  # Laiglesia
    (Has.DATES | _SEGMENTS, columns.add_dates),
    (Has.HINT, partial(columns.add_fuller_form, read_name=read_name)),
    (Has.HINT, columns.add_hints),
)


@memoize
def _stages_for(flags: int) -> tuple[Reader, list[ColumnStage]]:
    """Chain the stages that these flags call for."""
    if flags & Has.RUN_TOGETHER:
        return _read_separated, []
    flags |= Has.ANYTHING
    read = LAST_STAGE
    for needed, stage in reversed(STAGES):
        if flags & needed:
            read = _chain(stage, read)
    return read, [stage for needed, stage in COLUMN_STAGES if flags & needed]


def _chain(stage: Stage, read_rest: Reader) -> Reader:
    return lambda draft: stage(draft, read_rest)
