import { ToolError } from '../shared/command.js';

export function passed(what: string): void {
  console.log(`ok  ${what} (at ${Math.round(process.uptime())} s)`);
}

export function demand(condition: boolean, fault: string): void {
  if (!condition) throw new ToolError(fault);
}
