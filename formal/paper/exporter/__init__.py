"""Answers the questions of the checker in Coq from a folder of certificates. Nothing here is trusted."""
