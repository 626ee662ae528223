"""The errors of lodnames. Each message is a sentence that can be shown to a user."""


class LodnamesError(Exception):
    """The base of every error that lodnames raises on purpose."""


class ConventionError(LodnamesError):
    """A convention is unknown, or its file is faulty."""


class InputError(LodnamesError):
    """A file, a query or an option cannot be used."""


class RefusedNameError(LodnamesError):
    """One name gives no heading. In a list, the other rows go on."""


class OutputError(LodnamesError):
    """A result could not be written. Any earlier file of that name is untouched."""


class RemoteError(LodnamesError):
    """A service, a store or a cluster did not answer as it should."""


class LodnamesWarning(UserWarning):
    """A row was refused, or a record has a fault, and the work went on."""
