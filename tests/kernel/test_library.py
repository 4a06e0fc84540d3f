"""The library functions that depend on the front end."""


def test_hasinput_says_whether_the_front_end_can_prompt_and_does_not_prompt(kernel):
    assert kernel.run("input(stringofint(hasinput()))", answers=["typed"]).value == '"typed"'
    assert kernel.run("hasinput()").value == "1"
    assert kernel.run("hasinput()", allow_stdin=False).value == "0"
