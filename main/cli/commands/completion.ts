import { Argument, type Command } from "commander";
import { examples } from "../options.ts";
import { output } from "../output/output.ts";

// Each script hands the words typed so far to `zigscope completion --words`, so it never goes out of date.
// With no answer, the shell completes file names.
const SCRIPTS: Record<string, string> = {
  bash: `_zigscope() {
  local IFS=$'\\n'
  COMPREPLY=($(zigscope completion --words -- "\${COMP_WORDS[@]:1:COMP_CWORD}"))
}
complete -o default -F _zigscope zigscope`,
  zsh: `_zigscope() {
  local -a found
  found=(\${(f)"$(zigscope completion --words -- "\${(@)words[2,CURRENT]}")"})
  if (( \${#found} )); then compadd -a found; else _files; fi
}
compdef _zigscope zigscope`,
  fish: `complete -c zigscope -a '(zigscope completion --words -- (commandline -opc)[2..] (commandline -ct | string collect --allow-empty))'`,
};

export default function completion(program: Command): void {
  program
    .command("completion")
    .description("print a script that completes commands, options and field names")
    .addArgument(new Argument("<shell...>", Object.keys(SCRIPTS).join(", ")))
    .usage("<shell>")
    .addOption(program.createOption("--words").hideHelp())
    .addHelpText(
      "after",
      examples(
        "source <(zigscope completion bash)      in ~/.bashrc",
        "source <(zigscope completion zsh)       in ~/.zshrc",
        "zigscope completion fish | source       in config.fish",
      ),
    )
    .action(async (words: string[], options: { words?: true }) => {
      if (!options.words && !Object.hasOwn(SCRIPTS, words[0]))
        throw new Error(`there is no script for ${words[0]}, only for ${Object.keys(SCRIPTS).join(", ")}`);
      for (const line of options.words ? await completionsOf(words) : [SCRIPTS[words[0]]]) output.line(line);
      await output.flush();
    });
}

/** The last word is the one being typed. */
async function completionsOf(words: string[]): Promise<string[]> {
  const typed = words.at(-1) ?? "";
  const { commands } = await (await import("../program.ts")).buildProgram();
  const command = commands.find((each) => each.name() === words[0]) ?? commands.find((each) => each.name() === "app");
  const options = command?.createHelp().visibleOptions(command) ?? [];
  const awaiting = options.find(
    ({ required, short, long }) => required && words.length > 1 && [short, long].includes(words.at(-2)),
  );

  let candidates: readonly string[] = [];
  if (awaiting?.long === "--field" || awaiting?.long === "--filter") candidates = await fieldNames(typed);
  else if (awaiting) candidates = awaiting.argChoices ?? [];
  else if (typed.startsWith("-")) candidates = options.flatMap(({ long }) => long ?? []);
  else if (words.length === 1) candidates = commands.map((each) => each.name());
  return candidates.filter((candidate) => candidate.startsWith(typed));
}

/** Only as far as the next dot, since there are thousands. */
async function fieldNames(typed: string): Promise<string[]> {
  const { FieldCatalogue } = await import("../../../analysis/filter/fields/catalogue.ts");
  const { definitionsWith } = await import("../../catalogue/installed.ts");
  const parts = typed.split(".").length;
  return [
    ...new Set(
      new FieldCatalogue(definitionsWith())
        .all()
        .map(({ name }) => name.split(".").slice(0, parts).join(".") + (name.split(".").length > parts ? "." : "")),
    ),
  ];
}
