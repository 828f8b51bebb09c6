"""Proposes a layout for a rate card, and lists what the file leaves open. It reads no rates itself.

Start at proposing.py. grids.py finds the rectangles of figures, and labels.py reads their labels. pieces.py
cuts each rectangle into parts that one question can cover, and blocks.py writes those as a layout.
questions.py and remarks.py list what is open, and essentials.py has what every card must settle.
charges.py and factor_table.py read the policy fee and the modal factors.
"""
