"""What an authority file says of itself."""

import datetime
from typing import NamedTuple

from lodnames.authority.identifiers import DEFAULT_BASE, checked_base, is_iri
from lodnames.authority.tidying import clean
from lodnames.errors import InputError, RefusedNameError


class Dataset(NamedTuple):
    base: str = DEFAULT_BASE
    title: str = ""
    description: str = ""
    licence: str = ""  # an IRI
    publisher: str = ""  # a name or an IRI
    language: str = "es"  # of the title and the description, where they are given
    agency: str = ""  # a MARC organization code
    date: str = ""  # for MARC's 008; the conventions' own if empty, so that runs do not differ

    def checked(self) -> "Dataset":
        if self.licence and not is_iri(self.licence):
            raise InputError(
                f'--licence "{self.licence}" must be an IRI, such as '
                "https://creativecommons.org/publicdomain/zero/1.0/"
            )
        try:
            texts = {
                field: clean(getattr(self, field), f"--{field}")
                for field in ("title", "description", "publisher", "agency")
            }
            date = self.date and datetime.date.fromisoformat(self.date).isoformat()
        except RefusedNameError as error:
            raise InputError(str(error)) from error
        except ValueError as error:
            raise InputError(f'--date "{self.date}" must be a date such as 2026-12-31') from error
        return self._replace(base=checked_base(self.base), date=date, **texts)
