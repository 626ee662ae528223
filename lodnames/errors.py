"""What can go wrong, in sentences that are ready to show to a user."""


class LodnamesError(Exception):
    """The base of every error that lodnames raises on purpose."""


class ConventionError(LodnamesError):
    """A convention is unknown, or its file is faulty."""


class InputError(LodnamesError):
    """A file, a query or an option cannot be used."""


class RefusedNameError(LodnamesError):
    """One name gives no heading. In a list, the other rows go on."""


class OutputError(LodnamesError):
    """A result could not be written. What stood in its place is untouched."""


class RemoteError(LodnamesError):
    """A service, a store or a cluster did not answer as it should."""


class LodnamesWarning(UserWarning):
    """A row was refused, or a record has a fault, and the work went on."""
