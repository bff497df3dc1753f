// Charts, which Chart.js draws.

function axis(title, logarithmic, more = {}) {
  const definition = { type: logarithmic ? "logarithmic" : "linear", title: { display: true, text: title }, ticks: { callback: (value) => show(value), maxRotation: 0, includeBounds: false }, ...more };
  if (logarithmic && !more.afterBuildTicks) {
    definition.afterBuildTicks = (scale) => {
      const leading = scale.max / scale.min > 300 ? ["1"] : ["1", "2", "5"];
      const round = scale.ticks.filter((tick) => leading.includes(tick.value.toExponential().split("e")[0]));
      if (round.length >= 2) scale.ticks = round;
    };
  }
  return definition;
}

// A click on an entry of the legend hides all datasets that have the same `series`.
function toggleSeries(event, { datasetIndex }, { chart }) {
  const { datasets } = chart.data;
  const isVisible = !chart.isDatasetVisible(datasetIndex);
  datasets.forEach((set, index) => {
    if (index === datasetIndex || (set.series !== undefined && set.series === datasets[datasetIndex].series)) chart.setDatasetVisibility(index, isVisible);
  });
  chart.update();
}

// A dataset without a label stays out of the legend. Returns the element that holds it all.
function addChart(parent, title, type, data, scales, fileName = title) {
  const box = add(parent, "div");
  add(box, "h2", title);
  if (typeof Chart === "undefined") {
    add(box, "p", "No plot: this build of Lockstep lacks Chart.js. A build with it adds the plots with `lockstep report`.");
    return box;
  }
  const canvas = add(add(box, "div", undefined, "plot"), "canvas");
  canvas.parentNode.style.height = `${300 + 16 * Math.min(12, data.datasets.filter((set) => set.label?.length > 14).length + 2)}px`;
  const legend = { display: data.datasets.some((set) => set.label), onClick: toggleSeries, labels: { boxWidth: 8, usePointStyle: true, filter: (item) => item.text } };
  const chart = new Chart(canvas, { type, data, options: { animation: false, maintainAspectRatio: false, scales, plugins: { legend } } });
  const followTheme = () => {
    const text = getComputedStyle(box).color;
    chart.options.plugins.legend.labels.color = text;
    for (const scale of Object.values(chart.options.scales)) {
      scale.ticks.color = scale.title.color = text;
      scale.grid.color = scale.grid.borderColor = "#88888840";
    }
    chart.update();
  };
  followTheme();
  DARK_MODE.addEventListener("change", followTheme);
  addSvgLink(add(box, "p"), fileName, () => chartAsSvg(chart));
  return box;
}
