"""A study that was saved earlier, and perhaps edited since: what can be trusted in it, and how it is upgraded.

People rename sheets and insert rows, so everything here finds its cells by the study's names, never by an address.
"""
