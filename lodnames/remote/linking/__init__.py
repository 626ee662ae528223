"""Links from our records to outside ones. A wrong link is worse than none."""

from lodnames.remote.linking.run import Linking, link_records

__all__ = ["Linking", "link_records"]
