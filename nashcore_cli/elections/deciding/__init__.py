"""The search that decides a given committee with no solver. It proposes, and `exact/tree.py` accepts.

`bounds.py` looks for the weights that close one node, and `branching.py` walks the tree.
"""
