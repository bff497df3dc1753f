// A list of shapes, in the page's pixels. It is painted on a canvas, and written as SVG.

const LABEL_FONT = "12px sans-serif";

class Picture {
  layers = [];

  // A style has any of fill, stroke, width, dash and alpha.
  lines(segments, style) {
    this.layers.push({ kind: "line", items: segments, style });
  }

  discs(places, radius, style) {
    this.layers.push({ kind: "disc", items: places, radius, style });
  }

  polygons(outlines, style) {
    this.layers.push({ kind: "polygon", items: outlines, style });
  }

  // Each is {x, y, text}, at the left end of its baseline. The stroke is a margin around the letters.
  texts(items, style) {
    this.layers.push({ kind: "text", items, style });
  }

  diamonds(places, reach, style) {
    this.polygons(places.map(([x, y]) => [[x - reach, y], [x, y - reach], [x + reach, y], [x, y + reach]]), style);
  }

  crosses(places, arm, style) {
    this.lines(places.flatMap(([x, y]) => [-arm, arm].map((rise) => [[x - arm, y - rise], [x + arm, y + rise]])), style);
  }

  // Each ends `gap` short of its segment's second end.
  arrowheads(segments, size, gap, style) {
    this.polygons(segments.map(([[x0, y0], [x1, y1]]) => {
      const length = Math.hypot(x1 - x0, y1 - y0) || 1;
      const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
      const corner = (back, aside) => [x1 - dx * (gap + back) - dy * aside, y1 - dy * (gap + back) + dx * aside];
      return [corner(0, 0), corner(size, 0.4 * size), corner(size, -0.4 * size)];
    }), style);
  }

  // Shape by shape, which is far faster than one path that crosses itself.
  paint(pen) {
    Object.assign(pen, { font: LABEL_FONT, lineJoin: "round" });
    for (const { kind, items, radius, style } of this.layers) {
      const { fill, stroke, width = 1, dash = [], alpha = 1 } = style;
      Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, globalAlpha: alpha, lineCap: width > 2 && !dash.length ? "round" : "butt" });
      pen.setLineDash(dash);
      for (const item of items) {
        if (kind === "text") {
          if (stroke) pen.strokeText(item.text, item.x, item.y);
          pen.fillText(item.text, item.x, item.y);
          continue;
        }
        pen.beginPath();
        if (kind === "disc") pen.arc(item[0], item[1], radius, 0, 2 * Math.PI);
        else for (const [x, y] of item) pen.lineTo(x, y);
        if (kind === "polygon") pen.closePath();
        if (fill) pen.fill();
        if (stroke) pen.stroke();
      }
    }
  }

  write(parent) {
    const short = (number) => Number(number.toFixed(2));
    const path = (corners) => `M${corners.map((corner) => corner.map(short).join(" ")).join("L")}`;
    for (const { kind, items, radius, style } of this.layers.filter((layer) => layer.items.length)) {
      const { fill = "none", stroke, width = 1, dash, alpha } = style;
      const group = addSvg(parent, "g", { fill, stroke, "stroke-width": short(width), "stroke-dasharray": dash?.join(" "), "stroke-opacity": alpha,
        "fill-opacity": alpha, "stroke-linecap": dash ? "butt" : "round", "stroke-linejoin": "round", "paint-order": kind === "text" ? "stroke" : undefined });
      for (const item of items) {
        if (kind === "text") addSvg(group, "text", { x: short(item.x), y: short(item.y) }, item.text);
        else if (kind === "disc") addSvg(group, "circle", { cx: short(item[0]), cy: short(item[1]), r: short(radius) });
        else addSvg(group, "path", { d: path(item) + (kind === "polygon" ? "Z" : "") });
      }
    }
  }
}

const RULER = Object.assign(document.createElement("canvas").getContext("2d"), { font: LABEL_FONT });
const textWidth = (text) => RULER.measureText(text).width;

// An entry of a key is {label, draw(picture, place)}, and its mark is up to 24 pixels wide.
function addKeyEntry(parent, { label, draw }) {
  const entry = add(parent, "span");
  if (draw) {
    const mark = new Picture();
    draw(mark, [13, 8]);
    mark.write(addSvg(entry, "svg", { width: 28, height: 16, "aria-hidden": true }));
  }
  entry.append(label);
}

// The picture on white, with its caption and its key below it.
function pictureAsSvg(picture, { width, height }, caption, key) {
  const below = new Picture();
  let [x, y] = [8, height + 20];
  const put = (text, draw, space) => {
    const indent = draw ? 28 : 0;
    if (x > 8 && x + indent + textWidth(text) > width - 8) [x, y] = [8, y + 18];
    draw?.(below, [x + 12, y - 4]);
    below.texts([{ x: x + indent, y, text }], { fill: LIGHT_INK.text });
    x += indent + textWidth(text) + space;
  };
  const lines = [];
  for (const word of caption.split(" ")) {
    lines.length && textWidth(`${lines.at(-1)} ${word}`) < width - 24 ? (lines[lines.length - 1] += ` ${word}`) : lines.push(word);
  }
  for (const line of lines) put(line, null, width);
  for (const { label, draw } of key) put(label, draw, 14);
  const whole = { width, height: y + 12 };
  const svg = addSvg(document.createDocumentFragment(), "svg", { ...whole, viewBox: `0 0 ${width} ${whole.height}`, "font-family": "sans-serif", "font-size": 12 });
  addSvg(svg, "title", {}, document.querySelector("h1").textContent);
  addSvg(svg, "rect", { ...whole, fill: LIGHT_INK.paper });
  // The inner element cuts off what a zoom has pushed over the edge.
  picture.write(addSvg(svg, "svg", { width, height }));
  below.write(svg);
  return svg;
}
