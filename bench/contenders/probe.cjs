// Loaded into every contender. It counts statements, and reports when the benchmark asks.
const { createRequire } = process.getBuiltinModule('node:module');
const { Client } = createRequire(`${process.cwd()}/`)('pg');

const query = Client.prototype.query;
const clients = new Set();
let statements = 0;

Client.prototype.query = function (...args) {
  statements++;
  if (!clients.has(this)) clients.add(this.once('end', () => clients.delete(this)));
  return query.apply(this, args);
};

process.on('message', () => {
  const prepared = [...clients].map((each) => Object.keys(each.connection.parsedStatements).length);
  const peakMegabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  process.send({ statements, peakMegabytes, mostPrepared: Math.max(0, ...prepared) });
});
process.on('disconnect', () => process.exit());
process.channel.unref();
