// Puts names beside their vertices, as many as there is room for.

const LABEL_HEIGHT = 12;
const LABEL_DIRECTIONS = [[1, -1], [1, 0], [-1, 0], [0, -1], [0, 1], [-1, -1], [1, 1], [-1, 1]];
// A label further off than the first of these is tied to its vertex by a line.
const LABEL_DISTANCES = [2, 12, 24];

// Boxes as [left, top, right, bottom], filed by the cells of a grid.
class TakenRoom {
  cells = new Map();

  *cellsOf(box) {
    const [left, top, right, bottom] = box.map((side) => Math.floor(side / 32));
    for (let x = left; x <= right; x++) for (let y = top; y <= bottom; y++) yield 4096 * x + y;
  }

  take(box) {
    for (const cell of this.cellsOf(box)) this.cells.has(cell) ? this.cells.get(cell).push(box) : this.cells.set(cell, [box]);
  }

  isFree(box) {
    const overlaps = (other) => box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3];
    return ![...this.cellsOf(box)].some((cell) => this.cells.get(cell)?.some(overlaps));
  }
}

// Gives {x, y, text, tie} for each label. Those of `first` are placed whatever they cover, and the others where
// they cover no label and no vertex. In a crowd, only some names are tried, and no bare numbers.
function placeLabels(drawing, labels, byImportance, first) {
  const { places, radius, width, height } = drawing;
  const inView = byImportance.filter((vertex) => drawing.isInView(places[vertex]));
  const roomEach = (width * height) / inView.length;
  const wanted = roomEach > 1900 ? inView : inView.filter((vertex) => !/^\d+$/.test(labels[vertex])).slice(0, (width * height) / 9000);
  const room = new TakenRoom();
  for (const [x, y] of places.filter((place) => drawing.isInView(place))) room.take([x - radius, y - radius, x + radius, y + radius]);
  const placed = [];
  for (const vertex of new Set([...first.filter((each) => drawing.isInView(places[each])), ...wanted])) {
    const [[x, y], text] = [places[vertex], labels[vertex]];
    const length = textWidth(text);
    const spots = LABEL_DISTANCES.flatMap((distance, ring) => LABEL_DIRECTIONS.map(([dx, dy]) => {
      const reach = radius + distance / Math.hypot(dx, dy);
      const anchor = [x + dx * reach, y + dy * reach];
      const [left, top] = [anchor[0] + ((dx - 1) * length) / 2, anchor[1] + ((dy - 1) * LABEL_HEIGHT) / 2 - (dx ? 4 * dy : 0)];
      return { box: [left - 1, top, left + length + 1, top + LABEL_HEIGHT], tie: ring > 0 && [[x, y], anchor] };
    })).filter(({ box }) => drawing.isInView(box.slice(0, 2)) && drawing.isInView(box.slice(2)));
    const spot = spots.find(({ box }) => room.isFree(box)) ?? (first.includes(vertex) ? spots[0] : undefined);
    if (!spot) continue;
    room.take(spot.box);
    placed.push({ x: spot.box[0] + 1, y: spot.box[3] - 2, text, tie: spot.tie });
  }
  return placed;
}
