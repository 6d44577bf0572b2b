// A scrolling page about one thing: a device, a procedure, a firmware transfer.
import type { ReactNode } from "react";
import "./sheet.css";

interface SheetProps {
  label: string;
  /** Stays in sight above the rest. */
  head: ReactNode;
  children: ReactNode;
}

export function Sheet({ label, head, children }: SheetProps): ReactNode {
  return (
    <section className="view sheet" aria-label={label}>
      <div className="view-bar">{head}</div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div className="sheet-body" tabIndex={0}>
        {children}
      </div>
    </section>
  );
}

interface SectionProps {
  title: string;
  note?: ReactNode;
  /** Buttons at the right of the title. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Section({ title, note, tools, children }: SectionProps): ReactNode {
  return (
    <section className="sheet-section" aria-label={title}>
      <div className="sheet-title">
        <h3>{title}</h3>
        <span className="muted truncate spacer">{note}</span>
        {tools}
      </div>
      {children}
    </section>
  );
}

export type Fact = [title: string, value: ReactNode];

/** Those with nothing to say are left out. */
export function Facts({ facts }: { facts: Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts
        .filter(([, value]) => value || value === 0)
        .map(([title, value]) => (
          <div key={title}>
            <dt>{title}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
