"""The one vocabulary: each setting's name, reader, range and label."""
