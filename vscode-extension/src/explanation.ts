// The server's answer to `filterLsp/explain`, and how it is shown.

export interface Explanation {
  dialect: string;
  filter: string;
  english: string | null;
  sql: string | null;
  odata: string | null;
  tree: string | null;
  wire: string | null;
  encoded: string | null;
}

/** All text stands in fences, so nothing in a filter is ever read as Markdown. */
export function asMarkdown(explanation: Explanation): string {
  const sections = [
    ["Filter", explanation.filter, explanation.dialect === "dfr" ? "" : explanation.dialect],
    ["In English", explanation.english ?? "The server cannot parse this filter. Mend its errors first.", ""],
    ["SQL", explanation.sql, "sql"],
    ["OData", explanation.odata, ""],
    ["Tree", explanation.tree, ""],
    ["As sent", explanation.wire, ""],
    ["Encoded", explanation.encoded, ""],
  ] as const;
  return sections.flatMap(([title, text, tag]) => (text ? [`## ${title}\n\n${fenced(text, tag)}\n`] : [])).join("\n");
}

function fenced(text: string, tag: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${tag}\n${text}\n${fence}`;
}
