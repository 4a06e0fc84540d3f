"""Why a site cannot be built."""


class SiteError(Exception):
    """Its message is fit to show."""


class WrongArguments(SiteError):
    """The command line is at fault."""
