"""The HTML of a name with its elements, variants and rule, for a record's page and for the form."""

from collections.abc import Sequence
from functools import cache, lru_cache

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.record import Record
from lodnames.conventions import Convention, Rule
from lodnames.messages import section_texts
from lodnames.model import Fact
from lodnames.web.listings import variants_of
from lodnames.web.markup import Links, escape, row
from lodnames.web.reference import Reference
from lodnames.web.terms import language_name

_UNDETERMINED = "und"  # the language of a variant of which only the script is known


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


class NameMarkup:
    """Every method returns HTML in one language."""

    def __init__(self, language: str, reference: Reference, hides_review: bool) -> None:
        self._language, self._reference, self._hides_review = language, reference, hides_review
        self._texts = section_texts("page", language)
        self._label = cache(lambda name: reference.label(name, language))
        self.rule = lru_cache(maxsize=1024)(self._rule)

    def elements(self, record: Record) -> str:
        language, items = escape(record.convention.language), ""
        note = f" <b>{self._texts['entry_element']}</b>"
        for element, _, text in record.heading.parts:
            items += (
                f'<li class="is-{escape(element)}"><span lang="{language}">{escape(text)}</span> '
                f"<small>{escape(self._label(element))}{note}</small></li>\n"
            )
            note = ""
        return f'<ol class="elements" aria-label="{self._texts["elements"]}">\n{items}</ol>\n'

    def doubts(self, record: Record) -> str:
        if not record.flags or self._hides_review:
            return ""
        texts, percent = self._texts, int(record.confidence * 100)
        lines = [f"<strong>{texts['review']}.</strong> {texts['confidence']}: {percent}&nbsp;%"]
        lines += [escape(sentence(flag.say(self._language))) + "." for flag in record.flags]
        lines += [
            f'{texts["other_reading"]}: <span class="name">{escape(other)}</span>'
            for other in record.alternatives
        ]
        return f'<div class="notice">\n<p>{"</p><p>".join(lines)}</p>\n</div>\n'

    def forms(self, record: Record, facts: Sequence[Fact] = (), whole: bool = False) -> str:
        """Return the rows of the other forms of the name, except those that are among the facts.

        `whole` adds the name in direct order, its forenames and its surnames.
        """
        texts, name, language = self._texts, record.name, escape(record.convention.language)
        opening = f'<bdi class="name" lang="{language}">'
        variants = [
            self._variant(fact, record) if fact else f"{opening}{escape(text)}</bdi>"
            for text, fact in variants_of(record, facts).items()
        ]
        rows = row(texts["variants"], variants)
        if record.former_headings:
            marked = [fact.value for fact in facts if fact.detail("earlierForm")]
            unmarked = (text for text in record.former_headings if text not in marked)
            former = [f"{opening}{escape(text)}</bdi>" for text in unmarked]
            rows += row(texts["former_headings"], former)
        stated = {fact.mapping for fact in facts}
        for key, text in (
            ("direct_order", whole and record.direct_order),
            ("forenames", whole and name.forenames),
            ("surnames", whole and name.full_surname),
            ("fuller_form", "fullerForm" not in stated and record.fuller_form),
            ("real_name", record.real_name),
        ):
            if text:
                rows += f"<dt>{texts[key]}</dt><dd>{opening}{escape(text)}</bdi></dd>\n"
        for title in name.titles:
            element = title.form.element
            if (
                element not in record.heading.template.elements
                and Fact("title", title.text) not in facts
            ):
                html = (
                    f"{opening}{escape(title.text)}</bdi> <small>{texts['not_in_heading']}</small>"
                )
                rows += row(sentence(self._label(element)), [html])
        return rows

    def _variant(self, fact: Fact, record: Record) -> str:
        known, tag = crosswalk(), fact.detail("variantLanguage")
        notes = [
            known[name].shown(value, self._language)
            for name, value in fact.details
            if name in ("variantKind", "earlierForm")
        ]
        if tag and tag.partition("-")[0] != _UNDETERMINED:
            notes.append(language_name(tag, self._language))
        html = f'<bdi class="name" lang="{escape(tag or record.convention.language)}">'
        html += f"{escape(fact.value)}</bdi>"
        return f"{html} <small>{escape(' · '.join(notes))}</small>" if notes else html

    def _rule(self, links: Links, convention: Convention, rule: Rule) -> str:
        texts = self._texts
        return (
            row(texts["convention"], [self._term(links, convention.iri)])
            + row(texts["rule"], [self._term(links, rule.iri)])
            + f'<dd class="aside" lang="en">{escape(rule.citation)}</dd>\n'
            + (
                f'<dd class="aside">{escape(texts["editorial_why"])}</dd>\n'
                if rule.editorial
                else ""
            )
        )

    def _term(self, links: Links, iri: str) -> str:
        label, place = escape(self._label(iri)), self._reference.place(iri)
        return f'<a href="{escape(links.page(*place))}">{label}</a>' if place else label
