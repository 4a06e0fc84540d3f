// Turns each trace's table into a stepper. The user's text only ever goes into text nodes.
(() => {
  const BORDER = "1px solid rgba(128, 128, 128, 0.5)";
  const MONO = "font: 13px/1.5 var(--jp-code-font-family, monospace); white-space: pre-wrap;";
  const ROW = "display: flex; flex-wrap: wrap; gap: 8px;";
  const CONTROL = `border: ${BORDER}; border-radius: 4px; padding: 3px 10px; cursor: pointer;
    background: var(--jp-layout-color0, transparent); color: inherit; font: inherit;`;
  const NEXT_LINE = "rgba(66, 133, 244, 0.1)";
  const NEXT = "rgba(66, 133, 244, 0.2)";
  const OUTCOMES = ["rgba(234, 67, 53, 0.22)", "rgba(52, 168, 83, 0.25)"];
  const STEPS_A_SECOND = [1, 3, 10, 30, 100];

  function make(tag, style, ...children) {
    const node = document.createElement(tag);
    node.style.cssText = style;
    node.append(...children);
    return node;
  }

  function makeSvg(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  }

  function panel(title, body) {
    const heading = "background: rgba(128, 128, 128, 0.15); padding: 1px 8px; font-weight: bold;";
    const style = `${MONO} border: ${BORDER}; border-radius: 4px; margin-bottom: 6px;`;
    return make("div", style, make("div", heading, title), body);
  }

  function readSteps(trace) {
    const place = (number) => {
      const [source, firstLine, firstColumn, lastLine, lastColumn] = trace.places[number];
      return { source, firstLine, firstColumn, lastLine, lastColumn };
    };
    return trace.steps.map(([at, event, depth, printed, outcome, isChange, note, comes, goes]) => ({
      place: at === null ? null : place(at),
      event: trace.texts[event],
      outcome: outcome && { ...place(outcome[0]), value: outcome[1] },
      note: trace.texts[note],
      ...{ depth, printed, isChange, comes, goes },
    }));
  }

  // Gives a function that shows a step's memory, by adding and removing shapes on the way to it.
  function diagram(trace, steps, svg) {
    const layers = trace.styles.map(() => svg.appendChild(makeSvg("g", {})));
    const drawn = new Map();
    const visible = new Set();
    let at = -1;

    function draw(number) {
      const [style, geometry, text, isFaded] = trace.shapes[number];
      const [tag, names, fixed] = trace.styles[style];
      const node = makeSvg(tag, fixed);
      names.forEach((name, index) => node.setAttribute(name, geometry[index]));
      node.textContent = text;
      if (isFaded) node.setAttribute("opacity", trace.fadedOpacity);
      drawn.set(number, layers[style].appendChild(node));
    }

    function change(comes, goes) {
      goes.forEach((number) => visible.delete(number));
      comes.forEach((number) => visible.add(number));
    }

    return (index) => {
      for (; at < index; at++) change(steps[at + 1].comes, steps[at + 1].goes);
      for (; at > index; at--) change(steps[at].goes, steps[at].comes);
      for (const [number, node] of drawn) {
        if (visible.has(number)) continue;
        node.remove();
        drawn.delete(number);
      }
      for (const number of visible) if (!drawn.has(number)) draw(number);
    };
  }

  const covers = (place, line) => place && line >= place.firstLine && line <= place.lastLine;
  const coversColumn = (place, line, column) =>
    covers(place, line) &&
    (line > place.firstLine || column >= place.firstColumn) &&
    (line < place.lastLine || column < place.lastColumn);

  // One line of code, with the next statement and the condition just tested tinted.
  function codeLine(runs, line, next, outcome) {
    const row = make("div", "white-space: pre; min-width: fit-content;");
    row.append(make("span", "opacity: 0.8;", `${String(line).padStart(3)}  `));
    let column = 0;
    let style = null;
    for (const [text, colour] of runs) {
      // Columns count characters, as this loop does, and not UTF-16 units.
      for (const character of text) {
        let wanted = colour && `color: color-mix(in srgb, ${colour} 50%, currentColor);`;
        if (coversColumn(outcome, line, column)) wanted += `background: ${OUTCOMES[outcome.value]};`;
        else if (coversColumn(next, line, column)) wanted += `background: ${NEXT};`;
        if (wanted !== style) row.append(make("span", (style = wanted)));
        row.lastChild.textContent += character;
        column++;
      }
    }
    if (outcome && outcome.lastLine === line) {
      const badge = `background: ${OUTCOMES[outcome.value]}; border-radius: 8px; padding: 0 6px;`;
      row.append(" ", make("b", badge, outcome.value ? "true" : "false"));
    }
    if (covers(next, line)) {
      row.style.background = NEXT_LINE;
      row.className = "boa-trace-current";
    }
    return row;
  }

  // Gives a function that shows a step's place in the code. Only marked lines are made again.
  function listing(trace, holder) {
    // One height for every source, so that what is below does not move when a call is made.
    const longest = Math.max(...trace.sources.map(([, , lines]) => lines.length));
    const height = `min-height: ${Math.min(26, 1.5 * longest)}em; max-height: 26em;`;
    const rows = make("div", `${height} overflow: auto; position: relative;`);
    let source = null;
    let marked = [];
    return ({ place, outcome }) => {
      const wanted = place ? place.source : 0;
      const [name, linesAbove, lines] = trace.sources[wanted];
      const lineAt = (index) => linesAbove + index + 1;
      if (wanted !== source) {
        [source, marked] = [wanted, []];
        rows.replaceChildren(...lines.map((runs, index) => codeLine(runs, lineAt(index))));
        holder.replaceChildren(panel(name, rows));
      }
      const tested = outcome && outcome.source === source ? outcome : null;
      const stale = marked;
      marked = [...lines.keys()].filter((n) => [place, tested].some((p) => covers(p, lineAt(n))));
      for (const n of new Set([...stale, ...marked])) {
        rows.children[n].replaceWith(codeLine(lines[n], lineAt(n), place, tested));
      }
      const row = rows.querySelector(".boa-trace-current");
      const top = row ? row.offsetTop - rows.scrollTop : 0;
      if (top < 0 || top > rows.clientHeight - 20) rows.scrollTop += top - rows.clientHeight / 2;
    };
  }

  function start(root) {
    const trace = JSON.parse(root.dataset.trace);
    const steps = readSteps(trace);
    const last = steps.length - 1;
    const [width, height] = trace.size;
    const printed = Array.from(trace.output);

    const slider = make("input", "flex: 1; min-width: 8em;");
    Object.assign(slider, { type: "range", min: 0, max: last, value: 0, ariaLabel: "Step" });
    const speeds = STEPS_A_SECOND.map((n) => new Option(`${n} / s`, n, n === 3, n === 3));
    const speed = Object.assign(make("select", CONTROL, ...speeds), { ariaLabel: "Speed" });
    const counter = make("span", "min-width: 9em; text-align: right;");
    const status = make("div", `${MONO} margin: 6px 0; font-weight: bold;`);
    const note = make("div", "");
    const code = make("div", "");
    const output = make("div", "padding: 0 8px; height: 4.5em; overflow: auto; resize: vertical;");
    const svg = makeSvg("svg", { width, height, "font-family": trace.font, role: "img" });
    Object.assign(status, { className: "boa-trace-status", ariaLive: "polite" });
    output.className = "boa-trace-output";
    svg.ariaLabel = "Variables and objects";
    svg.style.maxWidth = "none";
    const showMemory = diagram(trace, steps, svg);
    const showCode = listing(trace, code);
    let index = 0;
    let timer = null;

    function show(wanted) {
      index = Math.max(0, Math.min(last, wanted));
      const step = steps[index];
      const tested = step.outcome ? `The condition was ${Boolean(step.outcome.value)}. ` : "";
      slider.value = index;
      counter.textContent = `Step ${index + 1} of ${last + 1}`;
      status.textContent = tested + (step.event || `Next: line ${step.place.firstLine}`);
      note.textContent = `${step.note} ${trace.note}`;
      showCode(step);
      showMemory(index);
      output.textContent = printed.slice(0, step.printed).join("");
      output.scrollTop = output.scrollHeight;
    }

    function setPlaying(isPlaying) {
      clearInterval(timer);
      const tick = () => {
        show(index + 1);
        if (index === last || !root.isConnected) setPlaying(false);
      };
      timer = isPlaying ? setInterval(tick, 1000 / speed.value) : null;
      buttons.Play.textContent = isPlaying ? "Pause" : "Play";
    }

    function goTo(wanted) {
      setPlaying(false);
      show(wanted);
    }

    function goToNext(isWanted) {
      const found = steps.findIndex((step, n) => n > index && isWanted(step));
      goTo(found < 0 ? last : found);
    }

    function playOrPause() {
      if (index === last) show(0);
      setPlaying(timer === null);
    }

    // Each button's label, key, name for that key, and action.
    const actions = [
      ["First", "Home", "Home", () => goTo(0)],
      ["Back", "ArrowLeft", "Left arrow", () => goTo(index - 1)],
      ["Next", "ArrowRight", "Right arrow", () => goTo(index + 1)],
      ["Over", "ArrowDown", "Down arrow", () => goToNext((s) => s.depth <= steps[index].depth)],
      ["Next change", "c", "C", () => goToNext((step) => step.isChange)],
      ["Last", "End", "End", () => goTo(last)],
      ["Play", " ", "Space", playOrPause],
    ];
    const buttons = {};
    for (const [label, , keyName, action] of actions) {
      buttons[label] = Object.assign(make("button", CONTROL, label), { title: keyName });
      buttons[label].onclick = action;
    }
    buttons.Play.style.minWidth = "4.5em";
    slider.oninput = () => goTo(Number(slider.value));
    speed.onchange = () => setPlaying(timer !== null);
    root.onkeydown = (event) => {
      const action = actions.find(([, key]) => key === event.key);
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.target === speed) return;
      event.preventDefault();
      event.stopPropagation();
      action[3]();
    };
    // Otherwise JupyterLab would take the arrows and `c` for its own commands.
    root.dataset.lmSuppressShortcuts = "true";
    root.tabIndex = 0;

    const left = make("div", "flex: 1 1 21em; min-width: 0;", code);
    if (trace.output) left.append(panel("Output", output));
    const right = make("div", `flex: 0 1 ${width}px; overflow: auto; max-height: 80vh;`, svg);
    root.replaceChildren(
      make("div", `${ROW} align-items: center;`, ...Object.values(buttons), speed, slider, counter),
      status,
      make("div", ROW, left, right),
      note,
    );
    root.style.cssText = "width: 100%; outline-offset: 2px;";
    show(0);
  }

  for (const root of document.querySelectorAll(".boa-trace:not([data-started])")) {
    if (!root.dataset.trace) continue;
    root.dataset.started = "yes";
    start(root);
  }
})();
