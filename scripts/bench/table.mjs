/** Each is [row, the row that it is measured against]. */
const RATIOS = [
  ["rubocop", "cold"],
  ["reek", "cold"],
  ["rubocop-file", "rebuild"],
  ["copies", "cold"],
];

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Markdown, from a Map of row names to `{ label, samples, failure }`. */
export function formatTable(results) {
  const seconds = (name) => {
    const result = results.get(name);
    return result && !result.failure ? median(result.samples.map((sample) => sample.seconds)) : Number.NaN;
  };
  const rows = [...results].map(([name, { label, samples, failure }]) => {
    if (failure) return [label, failure, "", "", "", ""];
    const all = (key) => samples.map((sample) => sample[key] ?? Number.NaN);
    return [
      label,
      fixed(seconds(name), 2),
      `${fixed(Math.min(...all("seconds")), 2)} to ${fixed(Math.max(...all("seconds")), 2)}`,
      fixed(seconds(name) / seconds("floor"), 2),
      fixed(median(all("cpuSeconds")), 2),
      fixed(Math.max(...all("megabytes")), 0),
    ];
  });
  const header = ["run", "median (s)", "range (s)", "× floor", "CPU (s)", "peak memory (MB)"];
  const table = [header, header.map((_, column) => (column === 0 ? "---" : "---:")), ...rows];
  const ratios = RATIOS.flatMap(([name, base]) => {
    const ratio = fixed(seconds(name) / seconds(base), 1);
    return ratio
      ? [`- "${results.get(name).label}" takes ${ratio} times as long as "${results.get(base).label}".`]
      : [];
  });
  return [...table.map((cells) => `| ${cells.join(" | ")} |`), "", ...ratios].join("\n").trimEnd();
}

function fixed(value, digits) {
  return Number.isNaN(value) ? "" : value.toFixed(digits);
}
