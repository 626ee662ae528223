"""The page of one record. templates/record.html is its frame, which is rendered only once."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.identifiers import read_identifier, registry_of
from lodnames.authority.kinds import kinds
from lodnames.messages import section_texts
from lodnames.model import Fact, Field, MarcSource
from lodnames.web.documents import BESIDE, SYNTAXES, RecordData
from lodnames.web.listings import Listing
from lodnames.web.markup import Links, canonical_links, escape, json_ld, outside, record_link, row
from lodnames.web.name_markup import sentence
from lodnames.web.pages import Page, Renderer, renderer_for
from lodnames.web.schema_org import schema_org
from lodnames.web.terms import language_name

_GAP = "\0"  # in the frame; no title can hold it
# The forms of EDTF that get an explanation, by the key of its text.
_EDTF_FORMS = {
    "date_approximate": re.compile(r"([\d-]+)[~%]"),
    "date_probable": re.compile(r"([\d-]+)\?"),
    "date_or_earlier": re.compile(r"\[\.\.([\d-]+)\]"),
    "date_or_later": re.compile(r"\[([\d-]+)\.\.\]"),
    "date_either": re.compile(r"\[([\d-]+), ?([\d-]+)\]"),
    "date_between": re.compile(r"\[([\d-]+)\.\.([\d-]+)\]"),
}


class Setting(NamedTuple):
    """Where a record's page is, and what it needs to know of the other records."""

    folder: str
    named: Mapping[str, Listing]  # by id, those that it relates to or is replaced by
    successors: Sequence[Listing]  # the current records that replace it in the end


class RecordPage:
    """Holds the parts that are the same in every language."""

    def __init__(self, data: RecordData, setting: Setting) -> None:
        self.data, self.setting = data, setting
        self.record, self.publication = data.record, data.publication
        self.iri = self.publication.dataset.iri_of(self.record)
        self.facts = self.record.dated_facts(self.publication.dataset.date)
        self.groups: dict[str, list[Fact]] = defaultdict(list)
        for fact in self.facts:
            self.groups[crosswalk()[fact.mapping].group].append(fact)
        self.extensions = tuple(SYNTAXES) if self.publication.is_served else BESIDE
        self.marc = _marc_table(data.marc)
        self._scripts = json_ld(data.document("jsonld"))
        self._scripts += json_ld(schema_org(self.record, self.facts, self.iri))

    def render(self, links: Links) -> bytes:
        renderer = renderer_for(self.publication, links.language)
        frame = _frame(renderer, links._replace(canonical=()))
        data = escape(f"{links.root}{self.setting.folder}index.")
        head = canonical_links(links)
        for ending in self.extensions:
            media_type = SYNTAXES[ending].media_type
            head += f'<link rel="alternate" type="{media_type}" href="{data}{ending}">\n'
        title, main = escape(self.record.heading.text), _Body(self, links, renderer).html(data)
        page = f"{frame[0]}{title}{frame[1]}{head}{self._scripts}{frame[2]}{main}{frame[3]}"
        return page.encode(errors="backslashreplace")


@lru_cache(maxsize=64)
def _frame(renderer: Renderer, links: Links) -> list[str]:
    """Return the text around the title, the head and the main part."""
    return renderer.render(Page("record", {"gap": _GAP}), links).split(_GAP)


class _Body:
    """The main part of the page, in one language. Every method returns HTML."""

    def __init__(self, page: RecordPage, links: Links, renderer: Renderer) -> None:
        self._page, self._record, self._links, self._names = (
            page,
            page.record,
            links,
            renderer.names,
        )
        self._language, self._texts = links.language, section_texts("page", links.language)

    def html(self, data: str) -> str:
        """`data` is the address of the record's data, up to the extension."""
        page, record, names, groups = self._page, self._record, self._names, self._page.groups
        is_name, language = not record.other_kind, escape(record.convention.language)
        rule = (
            names.rule(self._links.plain(), record.convention, record.heading.rule)
            if is_name
            else ""
        )
        if rule and record.as_read and not any(source.is_ours for _, source in record.as_read):
            rule += f'<dd class="aside">{self._texts["rule_inferred"]}</dd>\n'
        downloads = [f'<a href="{data}{e}">{SYNTAXES[e].label}</a>' for e in page.extensions]
        marc_downloads = [link for link in downloads if "MARC" in link]
        return (
            f'<p class="kicker">{sentence(kinds()[record.kind].labels[self._language])}</p>\n'
            f'<h1 lang="{language}">{escape(record.heading.text)}</h1>\n'
            f"{self._deprecation() if record.deprecated else ''}"
            f"{names.elements(record) if is_name else ''}{names.doubts(record)}"
            '<div class="record">\n<div>\n'
            f"{self._notes()}"
            f"{self._section('attributes', self._rows(groups['attribute']))}"
            f"{self._section('name_forms', names.forms(record, page.facts, whole=is_name))}"
            f"{self._section('related', self._relations())}"
            f"{self._sources()}"
            '</div>\n<div class="particulars">\n'
            f"{self._section('identifiers', self._identifiers())}"
            f"{self._section('about_record', self._rows(groups['record']) + rule)}"
            f'<h2>{self._texts["as_data"]}</h2>\n<p class="row">{" ".join(downloads)}</p>\n'
            "</div>\n</div>\n"
            f'<h2 id="marc">{self._texts["as_marc"]}</h2>\n{page.marc}'
            f'<p class="row aside">{self._texts["download"]}: {" ".join(marc_downloads)}</p>\n'
        )

    def _section(self, key: str, rows: str) -> str:
        return f'<h2>{self._texts[key]}</h2>\n<dl class="facts">\n{rows}</dl>\n' if rows else ""

    def _deprecation(self) -> str:
        texts, setting, replaced_by = self._texts, self._page.setting, self._record.replaced_by
        successors = [record_link(self._links, listing) for listing in setting.successors] or [
            record_link(self._links, setting.named[id]) if id in setting.named else outside(id)
            for id in replaced_by
        ]
        lines = [
            f"<strong>{texts['deprecated']}</strong> {'' if replaced_by else texts['no_successor']}"
        ]
        lines += [f'{texts["replaced_by"]} <span class="name">{html}</span>' for html in successors]
        return f'<div class="notice">\n<p>{"</p><p>".join(lines)}</p>\n</div>\n'

    def _label(self, mapping: str) -> str:
        return crosswalk()[mapping].labels[self._language]

    def _rows(self, facts: Iterable[Fact]) -> str:
        return _grouped([(self._label(fact.mapping), self._value(fact)) for fact in facts])

    def _value(self, fact: Fact) -> str:
        mapping, value = crosswalk()[fact.mapping], fact.value
        if mapping.prefix and "/" not in value:
            name = (
                language_name(value, self._language)
                if "language" in mapping.prefix
                else value.upper()
            )
            return outside(mapping.prefix + quote(value), name)
        if mapping.form == "timestamp":
            return escape(re.sub(r"T(\d\d:\d\d):[\d.]+", r" \1", value))
        if mapping.form == "edtf" and not value[-1:].isdigit():
            for key, pattern in _EDTF_FORMS.items():
                if found := pattern.fullmatch(value):
                    return f"{self._texts[key].format(*found.groups())} <small>{value}</small>"
        return outside(mapping.shown(value, self._language))

    def _notes(self) -> str:
        """A biography or a history opens the page. Other notes have their labels."""
        html = ""
        for fact in self._page.groups["note"]:
            if crosswalk()[fact.mapping].column == "biography":
                html += f'<p class="biography" dir="auto">{escape(fact.value)}</p>\n'
            else:
                html += f"<p><small>{self._label(fact.mapping)}:</small> {self._value(fact)}</p>\n"
        return html

    def _relations(self) -> str:
        known, named, cells = crosswalk(), self._page.setting.named, []
        for fact in self._page.groups["relation"]:
            roles = (
                known[name].shown(fact.detail(name), self._language)
                for name in ("relationship", "relationshipCode")
            )
            numbers = [value for name, value in fact.details if name == "relatedNumber"]
            if fact.target and fact.target.id in named:
                html, numbers = record_link(self._links, named[fact.target.id]), []
            else:
                html = outside(fact.target.iri if fact.target else "", fact.value)
            if html:
                small = "".join(f" <small>{outside(number)}</small>" for number in numbers)
                role = next(filter(None, roles), self._texts["see_also"])
                cells.append((sentence(role), f'<bdi class="name">{html}</bdi>{small}'))
        return _grouped(cells)

    def _sources(self) -> str:
        lists: dict[str, str] = defaultdict(str)
        for fact in self._page.groups["source"]:
            item = f"<cite>{outside(fact.value)}</cite>"
            for name, value in fact.details:
                shown = escape(value) if name == "found" else f"<small>{outside(value)}</small>"
                item += f" <span>{shown}</span>"
            lists[fact.mapping] += f"<li>{item}</li>\n"
        html = f"<h2>{self._texts['sources']}</h2>\n" if lists else ""
        for mapping, items in lists.items():
            html += f"<h3>{self._label(mapping)}</h3>\n" if mapping != "source" else ""
            html += f'<ul class="sources">\n{items}</ul>\n'
        return html

    def _identifiers(self) -> str:
        record, texts = self._record, self._texts
        rows = f"<dt>{texts['identifier']}</dt><dd>{escape(record.id)}</dd>\n"
        rows += f"<dt>{texts['uri']}</dt><dd><code>{escape(self._page.iri)}</code></dd>\n"
        links = []
        for link in (*record.identities, *record.matches):
            registry = registry_of(link)
            label = registry.label if registry else texts["same_as"]
            links.append((label, outside(link, read_identifier(link)[1] if registry else "")))
        return rows + self._rows(self._page.groups["identifier"]) + _grouped(links)


def _grouped(cells: Iterable[tuple[str, str]]) -> str:
    """Turn pairs of a label and some HTML into rows, with one row for each label."""
    rows: dict[str, list[str]] = {}
    for label, html in cells:
        rows.setdefault(label, []).append(html)
    return "".join([row(label, values) for label, values in rows.items()])


def _marc_table(marc: MarcSource) -> str:
    rows = "".join(map(_marc_row, (Field("LDR", marc.leader), *marc.fields)))
    return f'<table class="marc">\n{rows}</table>\n'


@lru_cache(maxsize=1024)
def _marc_row(field: Field) -> str:
    """A blank indicator is shown as #, as in MARC's manuals."""
    start, *subfields = field.data.split("\x1f")
    shown = [f"<b>${escape(s[:1])}</b> <bdi>{escape(s[1:])}</bdi> " for s in subfields if s]
    marks, text = (start.replace(" ", "#"), "".join(shown)) if subfields else ("", escape(start))
    tag = escape(field.tag)
    return f'<tr><th scope="row">{tag}</th><td>{escape(marks)}</td><td>{text}</td></tr>\n'
