import * as assert from "node:assert/strict";
import { test } from "node:test";
import { asMarkdown } from "../src/explanation";

const NOTHING = { english: null, sql: null, odata: null, tree: null, wire: null, encoded: null };

void test("a filter cannot close its fence, and missing forms are left out", () => {
  assert.equal(
    asMarkdown({ ...NOTHING, dialect: "gemma", filter: "name = ```", english: "The name is odd." }),
    "## Filter\n\n````gemma\nname = ```\n````\n\n## In English\n\n```\nThe name is odd.\n```\n",
  );
});
