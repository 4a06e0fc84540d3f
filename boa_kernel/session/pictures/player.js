// Gives each animated PNG a Play button and a slider. Where scripts may not run, it simply loops.
// A browser cannot pause an animated PNG, so its frames are cut out and painted on a canvas.
(() => {
  const crcTable = Array.from({ length: 256 }, (_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  const word = (n) => Uint8Array.of(n >>> 24, n >>> 16, n >>> 8, n);

  function chunk(kind, data) {
    const name = new TextEncoder().encode(kind);
    const add = (crc, byte) => crcTable[(crc ^ byte) & 255] ^ (crc >>> 8);
    return [word(data.length), name, data, word(~data.reduce(add, name.reduce(add, -1)))];
  }

  // Each frame is a band of whole rows. `file` makes a still PNG of it.
  function readFrames(url) {
    const bytes = Uint8Array.from(atob(url.split(",")[1]), (each) => each.charCodeAt(0));
    const view = new DataView(bytes.buffer);
    const frames = [];
    for (let at = 8; at < bytes.length; at += view.getUint32(at) + 12) {
      const kind = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
      if (kind === "fcTL") {
        const [width, height, , top] = [12, 16, 20, 24].map((n) => view.getUint32(at + n));
        frames.push({ width, height, top, milliseconds: view.getUint16(at + 28) });
      } else if (kind === "fdAT") {
        const frame = frames.at(-1);
        const header = Uint8Array.of(...word(frame.width), ...word(frame.height), 8, 2, 0, 0, 0);
        const data = bytes.subarray(at + 12, at + 8 + view.getUint32(at));
        const chunks = [["IHDR", header], ["IDAT", data], ["IEND", new Uint8Array()]];
        frame.file = () => new Blob([bytes.subarray(0, 8), ...chunks.flatMap((c) => chunk(...c))]);
      }
    }
    return frames;
  }

  function element(tag, properties, style) {
    const made = Object.assign(document.createElement(tag), properties);
    made.style.cssText = style;
    return made;
  }

  async function addControls(image) {
    const frames = readFrames(image.src);
    const { width, height } = frames[0];
    const last = frames.length - 1;
    const canvas = element("canvas", { width, height }, "display: block; max-width: 100%");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", image.alt);
    const button = element("button", { textContent: "Play" }, `
      width: 5em; padding: 2px; font: inherit; cursor: pointer; border-radius: 3px;
      color: var(--jp-ui-font-color1, black); background: var(--jp-layout-color2, #eee);
      border: 1px solid var(--jp-border-color1, #bbb)`);
    const slider = element("input", { type: "range", max: last, value: last }, "flex: 1");
    slider.setAttribute("aria-label", "Frame");
    const counter = element("span", {}, "min-width: 9em; font-variant-numeric: tabular-nums");
    const controls = element("div", {}, `
      display: flex; gap: 8px; align-items: center; margin-top: 4px;
      max-width: ${Math.max(width, 320)}px`);
    controls.append(button, slider, counter);

    let painted = -1;
    let painting = Promise.resolve();
    let playing = null;

    async function paint() {
      const wanted = Number(slider.value);
      let first = wanted;
      while (first !== painted + 1 && frames[first].height < height) first--;
      const needed = wanted === painted ? [] : frames.slice(first, wanted + 1);
      const bitmaps = await Promise.all(needed.map((frame) => createImageBitmap(frame.file())));
      bitmaps.forEach((bitmap, n) => {
        canvas.getContext("2d").drawImage(bitmap, 0, needed[n].top);
        bitmap.close();
      });
      painted = wanted;
      counter.textContent = `Frame ${wanted + 1} of ${frames.length}`;
    }

    const show = () => (painting = painting.then(paint));

    function pause() {
      playing = null;
      button.textContent = "Play";
    }

    async function play() {
      const run = (playing = {});
      button.textContent = "Pause";
      let number = Number(slider.value) === last ? 0 : Number(slider.value);
      for (; playing === run && canvas.isConnected && number <= last; number++) {
        slider.value = number;
        const wait = new Promise((done) => setTimeout(done, frames[number].milliseconds));
        await Promise.all([show(), wait]);
      }
      if (playing === run) pause();
    }

    button.onclick = () => (playing ? pause() : play());
    slider.oninput = () => {
      pause();
      show();
    };
    await show();
    image.replaceWith(canvas, controls);
  }

  for (const image of document.querySelectorAll(".boa-animation > img:not([data-seen])")) {
    image.dataset.seen = "yes";
    addControls(image);
  }
})();
