import { Bug } from "lucide-react";
import { Component, type ReactNode } from "react";
import { EmptyState } from "../components/empty-state.tsx";

/** A fault in one pane leaves the rest of the window working. */
export class Contained extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    const action = { label: "Try again", run: () => this.setState({ error: undefined }) };
    return (
      <EmptyState icon={Bug} title="This pane could not be drawn" action={action}>
        {this.state.error.message}
      </EmptyState>
    );
  }
}
