"""The native library as NumPy arrays in and out. Nothing here imports Blender's modules."""
