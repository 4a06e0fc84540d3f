"""A chart, in the forms that a front end chooses from."""

from base64 import b64encode

from boa_kernel.session.charts import png, svg
from boa_kernel.session.charts.chart import Chart, description
from boa_kernel.session.result import Bundle


def bundle(chart: Chart) -> Bundle:
    text = description(chart)
    if (image := png.draw(chart)) is None:
        return {"image/svg+xml": svg.draw(chart, text), "text/plain": text}
    return {"image/png": b64encode(image).decode(), "text/plain": text}
