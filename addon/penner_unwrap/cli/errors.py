"""What can be wrong with a model file."""


class FileError(Exception):
    """A file that cannot be read or written. The message says why."""


class Damaged(Exception):
    """A file breaks the rules of its format. The message is a clause that says where and how."""


class Unsupported(Exception):
    """A file is sound, but only Blender's own importer and exporter can handle it. The message is a clause."""
