// The command imports this while it waits for a run, so that the report need not. It is not a promised entry.
import 'vega';
import 'vega-lite';
