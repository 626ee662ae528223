"""Link our records to outside ones. A doubtful link is left for review."""

from lodnames.remote.linking.run import Linking, link_records

__all__ = ["Linking", "link_records"]
