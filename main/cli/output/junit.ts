// A diagnosis as JUnit XML, which CI servers show: a suite for each capture, and a case for its verdict and each cause.

import type { Analysis } from "../../../analysis/analysis.ts";
import type { Cause, Diagnosis } from "../../../analysis/results/diagnosis.ts";
import { ownCauses } from "../../../analysis/results/diagnosis.ts";
import { causeHeadline, nothingToJudge, verdictSentences } from "../../../analysis/results/diagnosis-text.ts";
import { printable } from "../../../dissectors/notation.ts";
import { output } from "./output.ts";

/** What `--fail-on` holds against a capture. */
export interface Failures {
  causes: Set<Cause>;
  /** Too little could be read. */
  isUnknown: boolean;
}

/** XML 1.0 cannot hold control characters or these two at all. */
const escaped = (text: string): string =>
  printable(text)
    .replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);

export class JunitReport {
  readonly #suites: string[] = [];
  #tests = 0;
  #failures = 0;

  add(file: string, analysis: Analysis, diagnosis: Diagnosis, failures: Failures): void {
    const own = diagnosis.networks.filter((network) => network.own);
    const verdict =
      own.flatMap((network) => verdictSentences(analysis, network)).join(" ") || nothingToJudge(analysis, diagnosis);
    const cases = [testCase(file, "verdict", verdict, failures.isUnknown ? "unknown" : undefined)];
    for (const cause of ownCauses(diagnosis)) {
      const { message, evidence, frame } = analysis.findings.get(cause.example);
      const name = `${cause.kind.code}: ${causeHeadline(analysis, cause)}`;
      cases.push(
        testCase(
          file,
          name,
          `Frame ${frame}: ${message} Evidence: ${evidence}`,
          failures.causes.has(cause) ? cause.severity : undefined,
        ),
      );
    }
    const failed = failures.causes.size + Number(failures.isUnknown);
    this.#tests += cases.length;
    this.#failures += failed;
    this.#suites.push(
      `  <testsuite name="${escaped(file)}" tests="${cases.length}" failures="${failed}" errors="0">`,
      ...cases,
      "  </testsuite>",
    );
  }

  print(): void {
    output.line('<?xml version="1.0" encoding="UTF-8"?>');
    output.line(`<testsuites name="zigscope check" tests="${this.#tests}" failures="${this.#failures}">`);
    for (const line of this.#suites) output.line(line);
    output.line("</testsuites>");
  }
}

function testCase(file: string, name: string, text: string, failure: string | undefined): string {
  const body = failure
    ? `<failure type="${failure}" message="${escaped(name)}">${escaped(text)}</failure>`
    : `<system-out>${escaped(text)}</system-out>`;
  return `    <testcase classname="${escaped(file)}" name="${escaped(name)}">${body}</testcase>`;
}
