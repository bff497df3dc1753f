// The run's iterations and phases as buttons. Each leads to the last frame of its part, which shows what it achieved.

// Each stretch of items with one name, as {name, first, last} by their positions.
function stretchesOf(items, nameOf, offset = 0) {
  const stretches = [];
  items.forEach((item, index) => {
    if (stretches.at(-1)?.name !== nameOf(item)) stretches.push({ name: nameOf(item), first: offset + index });
    stretches.at(-1).last = offset + index;
  });
  return stretches;
}

class Timeline {
  constructor(parent, frames, jumpTo) {
    Object.assign(this, { frames, jumpTo });
    const box = add(parent, "nav", undefined, "timeline");
    box.setAttribute("aria-label", "Timeline");
    this.chapterRow = add(box, "div");
    this.chapters = this.fill(this.chapterRow, stretchesOf(frames, ({ iteration, phase }) => iteration || phase));
    // The phases of the current iteration.
    if (frames.some(({ iteration }) => iteration)) this.phaseRow = add(box, "div", undefined, "phases");
  }

  // Of iterations that follow each other, only the first is named in full.
  fill(row, stretches) {
    row.replaceChildren();
    return stretches.map((stretch, index) => {
      const { name, last } = stretch;
      const [, word, number] = /^(.+) (\d+)$/.exec(name) ?? [];
      const button = addButton(row, stretches[index - 1]?.name === `${word} ${number - 1}` ? number : name, () => this.jumpTo(last));
      button.title = name;
      button.setAttribute("aria-label", name);
      return { ...stretch, button };
    });
  }

  showPosition(position) {
    const mark = (stretches) => {
      const current = stretches.find(({ last }) => last >= position);
      const row = current?.button.parentNode;
      if (!current || current.button.hasAttribute("aria-current")) return current;
      row.querySelector("[aria-current]")?.removeAttribute("aria-current");
      current.button.setAttribute("aria-current", "step");
      const { offsetLeft, offsetWidth } = current.button;
      row.scrollLeft = clamp(row.scrollLeft, offsetLeft + offsetWidth + 30 - row.clientWidth, offsetLeft - 30);
      return current;
    };
    const chapter = mark(this.chapters);
    if (!this.phaseRow) return;
    if (chapter !== this.chapter) {
      const own = this.frames[position].iteration ? this.frames.slice(chapter.first, chapter.last + 1) : [];
      [this.chapter, this.phases] = [chapter, this.fill(this.phaseRow, stretchesOf(own, ({ phase }) => phase, chapter.first))];
    }
    mark(this.phases);
  }
}
