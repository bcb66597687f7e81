"""The NAO V6's LoLA socket."""
