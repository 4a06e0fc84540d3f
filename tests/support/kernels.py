"""Drives a real kernel process."""

import subprocess
from dataclasses import dataclass

from jupyter_client.manager import start_new_kernel

_UNPROMPTED = ("status", "iopub_welcome", "shutdown_reply", "debug_event")
PATIENCE = 60
"""Seconds. It ends a test that would hang, and says nothing about speed."""


@dataclass
class Execution:
    reply: dict
    messages: list

    def of(self, kind):
        return [message["content"] for message in self.messages if message["msg_type"] == kind]

    @property
    def outputs(self):
        kinds = [message["msg_type"] for message in self.messages]
        return [kind for kind in kinds if kind not in ("status", "execute_input")]

    @property
    def text(self):
        return "".join(content["text"] for content in self.of("stream"))

    @property
    def value(self):
        [result] = self.of("execute_result")
        return result["data"]["text/plain"]

    @property
    def ename(self):
        [error] = self.of("error")
        assert (self.reply["status"], self.reply["ename"]) == ("error", error["ename"])
        return error["ename"]


class RunningKernel:
    def __init__(self, name, **options):
        self.manager, self.client = start_new_kernel(
            kernel_name=name, **{"stderr": subprocess.DEVNULL, **options}
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def run(self, code, answers=(), **options):
        request = self.client.execute(code, **{"stop_on_error": False, **options})
        for answer in answers:
            self.prompt()
            self.client.input(answer)
        return self.finish(request)

    def prompt(self):
        return self.client.get_stdin_msg(timeout=PATIENCE)["content"]["prompt"]

    def wait_for(self, request, kind):
        while (message := self._published(request))["msg_type"] != kind:
            assert message["content"].get("execution_state") != "idle", f"no {kind} came"
        return message["content"]

    def finish(self, request):
        messages = [self._published(request)]
        while messages[-1]["content"].get("execution_state") != "idle":
            messages.append(self._published(request))
        return Execution(self.reply_to(request), messages)

    def reply_to(self, request):
        """A spare reply to an earlier request would be caught here."""
        reply = self.client.get_shell_msg(timeout=PATIENCE)
        while reply["parent_header"]["msg_id"] != request:
            # Waiting for a slow kernel to start asks it several times.
            assert reply["msg_type"] == "kernel_info_reply"
            reply = self.client.get_shell_msg(timeout=PATIENCE)
        return reply["content"]

    def control(self, kind, content):
        self.client.control_channel.send(self.client.session.msg(kind, content))
        return self.client.get_control_msg(timeout=PATIENCE)["content"]

    def _published(self, request):
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            parent = message["parent_header"]
            # The manager numbers its interrupts apart from the client's requests, so ids can clash.
            if parent.get("msg_id") == request and parent["msg_type"] != "interrupt_request":
                return message
            assert message["msg_type"] in _UNPROMPTED, message
