"""Speaks the debug protocol to a real kernel, as JupyterLab does."""


class Debugging:
    def __init__(self, kernel):
        self.kernel = kernel
        self.ask("initialize")
        self.ask("attach")

    def send(self, command, **arguments):
        request = {"type": "request", "seq": 1, "command": command, "arguments": arguments}
        return self.kernel.control("debug_request", request)

    def ask(self, command, **arguments):
        reply = self.send(command, **arguments)
        assert reply["success"], reply
        return reply["body"]

    def break_at(self, code, *lines, condition=None):
        path = self.ask("dumpCell", code=code)["sourcePath"]
        wanted = [{"line": line, "condition": condition} for line in lines]
        answer = self.ask("setBreakpoints", source={"path": path}, breakpoints=wanted)
        self.placed = [each["line"] if each["verified"] else None for each in answer["breakpoints"]]
        return path

    def start(self, code):
        self.request = self.kernel.client.execute(code, stop_on_error=False)

    def stopped(self, command=None):
        """The reason, and each frame's name and line."""
        if command:
            self.ask(command, threadId=1)
        while (event := self.kernel.wait_for(self.request, "debug_event"))["event"] != "stopped":
            pass
        self.frames = self.ask("stackTrace", threadId=1)["stackFrames"]
        return event["body"]["reason"], [(frame["name"], frame["line"]) for frame in self.frames]

    def variables(self, reference):
        return {
            each["name"]: each
            for each in self.ask("variables", variablesReference=reference)["variables"]
        }

    def scope(self, name, frame=0):
        scopes = self.ask("scopes", frameId=self.frames[frame]["id"])["scopes"]
        return self.variables(
            next(each["variablesReference"] for each in scopes if each["name"] == name)
        )

    def evaluate(self, code, frame=0):
        reply = self.send("evaluate", expression=code, frameId=self.frames[frame]["id"])
        assert reply["success"], reply
        return reply["body"]["result"].split(":")[0]

    def finish(self, command="continue"):
        self.ask(command, threadId=1)
        return self.kernel.finish(self.request)
