"""Streams: rolling and exponentially weighted functions on rows that arrive over time."""
