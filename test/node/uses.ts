/** Members of a class that has a method `find`. */
export const USES = [
  'run() { return this.find(); }',
  'run(ids) { return ids.map(this.find); }',
  'run() { return this\n  .find(); }',
  'run() { return this?.find(); }',
  "run() { return this['find'](); }",
  'run() { return [...this.find()]; }',
  'run(price) { return price\n  * this.find(); }',
  "run(glob) { glob('src/*'); this.find(); glob('*/'); }",
  'async run() { await 1; return () => this.find(); }',
  'run() { const self = this; return self.find(); }',
  'run() { const me = this; return me.find(); }',
  'get first() { return this.find(); }',
  'later = () => this.find();',
];

export const NO_USES = [
  'run() { return this.repo.find(); }',
  'run(repo) { return repo.find(); }',
  'run(query) { return query.this.find(); }',
  'run() { return this.findAll(); }',
  'run() { const repo = this.repo; return repo.find(); }',
  'run(repo, job) { job.repo = this; return repo.find(); }',
  'constructor() { this.find = this.find.bind(this); }',
  '// Nothing else does this.',
  '/**\n * Call this.find() to get one.\n */',
  'run() {} // Nothing else does this.',
  'run(name) { return this[name](); }',
  'run() { const self = this; later(self, self); } other(repo) { return repo.find(); }',
];
