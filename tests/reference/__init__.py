"""The plain definition of every statistic, in NumPy. It shares no code with the product.

Each family is a module with a function of the same name for each statistic. `rolling_NAME` is NAME
on each window, so it needs a function of its own only if it differs from that.
"""
