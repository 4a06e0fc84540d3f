"""Jupyter's own suite for kernels."""

import jupyter_kernel_test
from jupyter_kernel_test.msgspec_v5 import validate_message

from tests.support.kernels import PATIENCE


class Conformance:
    supported_history_operations = ("tail", "range", "search")
    code_page_something = "abs?"
    code_clear_output = "%clear"
    completion_samples = ({"text": "%rese", "matches": {"%reset"}},)
    code_inspect_sample = "%vars"
    # The kernels never write to stderr, so this check is left out rather than skipped.
    test_execute_stderr = None

    def flush_channels(self):
        """The suite's own waits for silence. The answer to a new request ends as surely."""
        request = self.kc.kernel_info()
        for receive in (self.kc.get_shell_msg, self.kc.get_iopub_msg):
            is_last = False
            while not is_last:
                message = receive(timeout=PATIENCE)
                validate_message(message)
                is_ours = message["parent_header"].get("msg_id") == request
                is_last = is_ours and message["content"].get("execution_state") != "busy"


class TestBoa(Conformance, jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "boa"
    file_extension = ".boa"
    code_hello_world = 'print("hello, world");'
    complete_code_samples = ("1", "int x = 1;", "function f() = { return(1); }")
    incomplete_code_samples = ("print(1", "function f() = {", "# a comment")
    invalid_code_samples = ("1 1", "if (1) {")
    code_generate_error = "1 % 0"
    code_execute_result = ({"code": "6 * 7", "result": "42"}, {"code": '"a"', "result": '"a"'})
    code_display_data = ({"code": "int r = 1 < 2 and 3;", "mime": "text/plain"},)
    code_history_pattern = "6 *"


class TestBbb(Conformance, jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "bbb"
    file_extension = ".bbb"
    code_hello_world = '10 print "hello, world"'
    complete_code_samples = ("1", "10 print x", "list")
    incomplete_code_samples = ("10 for i = 1 to 3",)
    invalid_code_samples = ("10 print (", "10 print 1.5")
    code_generate_error = "10 goto 5"
    code_execute_result = ({"code": "6 * 7", "result": "42"},)
    code_display_data = ({"code": "10 end\n10 end", "mime": "text/plain"},)
    code_history_pattern = "6 *"


class TestBoboscript(Conformance, jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "boboscript"
    file_extension = ".bs"
    code_hello_world = 'print("hello, world");'
    complete_code_samples = ("1", "Int x = 1;", "struct P { Int x; };")
    incomplete_code_samples = ("print(1", "class C {", "/* a comment")
    invalid_code_samples = ("1 1", 'print("a')
    code_generate_error = "1 / 0"
    code_execute_result = ({"code": "6 * 7", "result": "42"}, {"code": "'a'", "result": "'a'"})
    code_display_data = ({"code": "Int v;", "mime": "text/plain"},)
    code_history_pattern = "6 *"

    def test_display_data(self):
        """The notice needs an earlier declaration of another type."""
        self.flush_channels()
        self.execute_helper("String v;")
        super().test_display_data()


class TestDirective(Conformance, jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "boa-directive"
    file_extension = ".boa"
    code_hello_world = '@print "hello, world"'
    complete_code_samples = ("1", "@print 1", "@def f [] { 1 }")
    incomplete_code_samples = ("@print (1 +", "@def f [] {", "\\ a comment")
    invalid_code_samples = ("1 + 1", "[1 2)")
    code_generate_error = "(1 / 0)"
    code_execute_result = ({"code": "(6 * 7)", "result": "42"}, {"code": "[a]", "result": "[a]"})
    code_display_data = ({"code": "%%bbb\n10 end\n10 end", "mime": "text/plain"},)
    code_history_pattern = "(6 *"


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "boa"
    support_iopub_welcome = True
