"""Every field of a product, declared once, in the order in which the editor shows it.

`check_product` takes its ranges from the groups here, and `pages` arranges them for the editor. To add a
field, give it a line in the product's model and a `Field` in one of the groups.
"""
