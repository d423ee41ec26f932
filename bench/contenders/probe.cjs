// Loaded into every contender. It counts statements, and reports when the benchmark asks.
const { createRequire } = process.getBuiltinModule('node:module');
const fromContender = createRequire(`${process.cwd()}/`);
const copiesOfPg = new Set([fromContender('pg')]);
// MikroORM has a copy of its own.
if (fromContender('./package.json').name === 'charity-graph') {
  copiesOfPg.add(createRequire(fromContender.resolve('@mikro-orm/postgresql'))('pg'));
}

const clients = new Set();
let statements = 0;

for (const { Client } of copiesOfPg) {
  const query = Client.prototype.query;
  Client.prototype.query = function (...args) {
    statements++;
    if (!clients.has(this)) clients.add(this.once('end', () => clients.delete(this)));
    return query.apply(this, args);
  };
}

process.on('message', () => {
  const prepared = [...clients].map((each) => Object.keys(each.connection.parsedStatements).length);
  const peakMegabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  process.send({ statements, peakMegabytes, mostPrepared: Math.max(0, ...prepared) });
});
process.on('disconnect', () => process.exit());
process.channel.unref();
