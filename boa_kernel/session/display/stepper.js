// Turns each trace's table into a stepper. The user's text only ever goes into text nodes.
(() => {
  const BORDER = "1px solid rgba(128, 128, 128, 0.5)";
  const MONO = "font: 13px/1.5 var(--jp-code-font-family, monospace); white-space: pre-wrap;";
  const TINT = { line: "rgba(66, 133, 244, 0.14)", span: "rgba(66, 133, 244, 0.32)" };
  const CHANGED = "background: rgba(255, 179, 0, 0.35); border-radius: 3px; font-weight: bold;";

  function make(tag, style, ...children) {
    const node = document.createElement(tag);
    node.style.cssText = style;
    node.append(...children);
    return node;
  }

  function panel(title, ...children) {
    const heading = "background: rgba(128, 128, 128, 0.15); padding: 1px 8px; font-weight: bold;";
    const style = `${MONO} border: ${BORDER}; border-radius: 4px; margin-bottom: 6px;`;
    return make("div", style, make("div", heading, title), ...children);
  }

  // Columns count characters, and JavaScript's strings count UTF-16 units.
  const slice = (text, start, end) => Array.from(text).slice(start, end).join("");

  function listing(trace, place) {
    const [number, firstLine, firstColumn, lastLine, lastColumn] = place ?? [0];
    const [name, lines] = trace.sources[number];
    const rows = lines.map((text, index) => {
      const line = index + 1;
      const gutter = make("span", "opacity: 0.75;", `${String(line).padStart(3)}  `);
      if (!(line >= firstLine && line <= lastLine)) return make("div", "", gutter, text);
      const start = line === firstLine ? firstColumn : 0;
      const end = line === lastLine ? lastColumn : text.length;
      const marked = make("span", `background: ${TINT.span};`, slice(text, start, end));
      const parts = [slice(text, 0, start), marked, slice(text, end)];
      const row = make("div", `background: ${TINT.line};`, gutter, ...parts);
      row.className = "boa-trace-current";
      return row;
    });
    return panel(name, make("div", "max-height: 26em; overflow: auto; position: relative;", ...rows));
  }

  function scopes(trace, numbers, earlierNumbers) {
    const earlier = earlierNumbers.map((number) => trace.scopes[number]);
    let lastLevel = 1;
    return numbers.flatMap((number) => {
      const [title, level, variables] = trace.scopes[number];
      const old = new Map(earlier.find(([t, l]) => t === title && l === level)?.[2]);
      const rows = variables.map(([name, value]) => {
        const isChanged = old.get(name) !== value;
        const shown = make("span", isChanged ? CHANGED : "", value);
        if (isChanged) shown.className = "boa-trace-changed";
        return make("div", "padding: 0 8px; overflow-wrap: anywhere;", `${name} = `, shown);
      });
      const hidden = level - lastLevel - 1;
      lastLevel = Math.max(1, level);
      if (!level && !rows.length) return [];
      const gap = hidden > 0 ? [make("div", `${MONO} opacity: 0.7;`, `... ${hidden} more calls`)] : [];
      return [...gap, panel(title, ...rows)];
    });
  }

  function start(root) {
    const trace = JSON.parse(root.dataset.trace);
    const last = trace.steps.length - 1;
    const slider = make("input", "flex: 1; min-width: 8em;");
    Object.assign(slider, { type: "range", min: 0, max: last, value: 0, ariaLabel: "Step" });
    const counter = make("span", "min-width: 9em; text-align: right;");
    const status = make("div", `${MONO} margin: 6px 0; font-weight: bold;`);
    const left = make("div", "flex: 3 1 24em; min-width: 0;");
    const right = make("div", "flex: 2 1 14em; min-width: 0;");
    status.className = "boa-trace-status";

    function show(wanted) {
      const index = Math.max(0, Math.min(last, wanted));
      const [place, event, numbers, printed] = trace.steps[index];
      slider.value = index;
      counter.textContent = `Step ${index + 1} of ${last + 1}`;
      status.textContent = event || `Next: line ${place[1]}`;
      const style = "padding: 0 8px; min-height: 1.5em; max-height: 10em; overflow: auto;";
      const output = make("div", style, slice(trace.output, 0, printed));
      left.replaceChildren(listing(trace, place), ...(trace.output ? [panel("Output", output)] : []));
      // After a return, the same place in the stack holds another call.
      const [, hasReturned, before] = trace.steps[Math.max(0, index - 1)];
      const earlier = hasReturned ? before.slice(0, -1) : before;
      right.replaceChildren(...scopes(trace, numbers, earlier));
      const row = left.querySelector(".boa-trace-current");
      if (row) row.parentNode.scrollTop = row.offsetTop - row.parentNode.clientHeight / 2;
      output.scrollTop = output.scrollHeight;
    }

    function button(label, target) {
      const style = `border: ${BORDER}; border-radius: 4px; padding: 3px 10px; cursor: pointer;`;
      const node = make("button", `${style} background: none; color: inherit; font: inherit;`, label);
      node.onclick = () => show(target(Number(slider.value)));
      return node;
    }

    slider.oninput = () => show(Number(slider.value));
    const buttons = [
      button("First", () => 0),
      button("Back", (index) => index - 1),
      button("Next", (index) => index + 1),
      button("Last", () => last),
    ];
    const row = "display: flex; flex-wrap: wrap; gap: 8px;";
    root.replaceChildren(
      make("div", `${row} align-items: center;`, ...buttons, slider, counter),
      status,
      make("div", row, left, right),
      make("div", "opacity: 0.8;", trace.note),
    );
    root.style.width = "100%";
    show(0);
  }

  for (const root of document.querySelectorAll(".boa-trace:not([data-started])")) {
    if (!root.dataset.trace) continue;
    root.dataset.started = "yes";
    start(root);
  }
})();
