// Toggles comments on the selected lines.
//
// CodeMirror's own command would expose the text of a comment of typed Boa, take away a BBB
// line's number, and comment out the magic that says which kind of comment a cell has.

/**
 * A line comment's `add(text, margin)` and `remove(text)` give the edits to one line, with
 * offsets into it. `remove` gives null if the line is not commented out. A comment goes
 * after the line's label, in a dialect that has those.
 */
export function prefixComment(marker, labelWidth = () => 0) {
  return {
    add: (text, margin) => [{ from: labelWidth(text) || margin, insert: `${marker} ` }],
    remove(text) {
      const from = labelWidth(text) || text.search(/\S|$/);
      if (!text.startsWith(marker, from)) return null;
      const end = from + marker.length;
      return [{ from, to: text[end] === ' ' ? end + 1 : end }];
    },
  };
}

/** `magicStarts` are the offsets of the magics, whose lines are left alone. */
export function toggleComments(view, lineComment, magicStarts) {
  const { state } = view;
  if (state.readOnly) return false;
  const selected = selectedCodeLines(state, magicStarts);
  const written = selected.filter(line => line.text.trim());
  const lines = selected.length === 1 ? selected : written;
  const margin = lines.reduce((least, { text }) => Math.min(least, text.search(/\S|$/)), Infinity);
  const isCommented = lines.every(line => lineComment.remove(line.text));
  const changes = state.changes(
    lines.flatMap(({ text, from: offset }) => {
      const edits = isCommented ? lineComment.remove(text) : lineComment.add(text, margin);
      return edits.map(({ from, to = from, insert }) => ({
        from: offset + from,
        to: offset + to,
        insert,
      }));
    }),
  );
  // On an empty line, the cursor goes where the comment's words will.
  const opensEmpty = lines.length === 1 && !written.length;
  const selection = opensEmpty
    ? { anchor: lines[0].from + lineComment.add(lines[0].text, margin)[0].insert.length + margin }
    : state.selection.map(changes, 1);
  view.dispatch({ changes, selection, userEvent: 'input.comment' });
  return true;
}

function selectedCodeLines({ doc, selection }, magicStarts) {
  const numbers = new Set();
  for (const { from, to, empty } of selection.ranges) {
    // A selection that ends at the start of a line does not include that line.
    const last = doc.lineAt(empty ? to : to - 1).number;
    for (let number = doc.lineAt(from).number; number <= last; number++) numbers.add(number);
  }
  for (const start of magicStarts) numbers.delete(doc.lineAt(start).number);
  return [...numbers].map(number => doc.line(number));
}
