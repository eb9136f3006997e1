// A child process gets this process's Node options, such as a heap size or a loader, but for those that cannot be shared.
import { QUEUE_VARIABLE } from '../../base/options.js';

const NOT_INHERITED = [
  // These say which program to run, or how to run it.
  /^(-e|-p|-pe|-i|--eval|--print|--interactive|--input-type|--entry-url|--test(-.*)?|--watch(-.*)?)$/,
  // The debugger's port is taken, and a child that waits for a debugger never starts.
  /^(--inspect(-.*)?|--debug-port)$/,
  // Its variables are in the environment already. Reading it again would undo what is removed below.
  /^--env-file(-if-exists)?$/,
];

/** An option's value follows `=`, or is the next word. Node takes no word that starts with a dash as a value. */
function inherited(words: readonly string[]): string[] {
  let keep = true;
  return words.filter((word) => {
    const name = word.replaceAll('"', '').split('=')[0].replaceAll('_', '-');
    if (name.startsWith('-')) keep = !NOT_INHERITED.some((pattern) => pattern.test(name));
    return keep;
  });
}

/** The words of `NODE_OPTIONS`, as written. Double quotes protect spaces, and a backslash escapes inside them. */
const WORD = /(?:"(?:\\.|[^"\\])*"|[^ "])+/g;

/** The `execArgv` and `env` of a child process. */
export function childOptions(
  execArgv: readonly string[] = process.execArgv,
  env: NodeJS.ProcessEnv = process.env,
): { execArgv: string[]; env: NodeJS.ProcessEnv } {
  return {
    execArgv: inherited(execArgv),
    env: {
      ...env,
      NODE_OPTIONS: env.NODE_OPTIONS && inherited(env.NODE_OPTIONS.match(WORD) ?? []).join(' '),
      // Under `node --watch`, this would make a child report each import on the channel that carries its results.
      WATCH_REPORT_DEPENDENCIES: undefined,
      [QUEUE_VARIABLE]: undefined,
    },
  };
}
