"""The translators of CP-SAT's models and of XCSP3 to FlatZinc, which the program runs. They are trusted.

A certificate is checked by translating its model again, so a released translation must keep its text.
"""
