"""Reads the HTML of a display."""

import json
from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.trace = [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if data := dict(attrs).get("data-trace"):
            self.trace = json.loads(data)

    def handle_data(self, data):
        self.texts.append(data)
