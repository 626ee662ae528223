"""What an authority file says about itself, and where the IRIs of its records lie."""

import datetime
from typing import Any, NamedTuple

from lodnames.authority.identifiers import DEFAULT_BASE, checked_base, is_iri, record_iri
from lodnames.authority.normalization import clean
from lodnames.authority.record import Record
from lodnames.errors import InputError, RefusedNameError
from lodnames.model import RdfSource, Relation

# A file gets these when the user gives none. When it is read back, they count as not given.
DEFAULT_TITLE = "Name authorities"
DEFAULT_DESCRIPTION = "Names of persons and families, with headings after IFLA's Names of Persons."


class Dataset(NamedTuple):
    base: str = DEFAULT_BASE
    title: str = ""
    description: str = ""
    licence: str = ""  # an IRI
    publisher: str = ""  # a name or an IRI
    language: str = "es"  # of the title and the description, where they are given
    marc_language: str = "spa"  # of the catalogue, whichever convention a record follows
    agency: str = ""  # a MARC organization code
    date: str = ""  # of new and changed records; it is never taken from the clock
    keep_iris: bool = False  # a record that came with an IRI keeps it
    is_described: bool = True  # false if the file only carries others' records, under their IRIs
    sources: tuple[RdfSource, ...] = ()  # the input's statements that are about no record

    def iri_of(self, record: Record | Relation) -> str:
        is_kept = record.iri and (self.keep_iris or not record.id)
        return record.iri if is_kept else record_iri(self.base, record.id)

    def checked(self) -> "Dataset":
        if self.licence and not is_iri(self.licence):
            raise InputError(
                f'--licence "{self.licence}" must be an IRI, such as '
                "https://creativecommons.org/publicdomain/zero/1.0/"
            )
        try:
            texts: dict[str, Any] = {
                field: clean(getattr(self, field), f"--{field}")
                for field in ("title", "description", "publisher", "agency")
            }
            date = self.date and datetime.date.fromisoformat(self.date).isoformat()
        except RefusedNameError as error:
            raise InputError(str(error)) from error
        except ValueError as error:
            raise InputError(f'--date "{self.date}" must be a date such as 2026-12-31') from error
        return self._replace(base=checked_base(self.base), date=date, **texts)
