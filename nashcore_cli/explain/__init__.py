"""One region worked out by hand, and the two facts that go beyond the paper.

Nothing here is compiled. Linear programs only propose: a certificate is accepted by `check`, and every
other piece of evidence by an exact test of its own.

    from nashcore_cli.explain.question import parse_question
    from nashcore_cli.explain.verdict import explain

    explain(parse_question("123 145 246 356", 2, "111111")).verdict  # "tight"
"""
