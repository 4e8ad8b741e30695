import { tsquery } from 'betterest';

export default {
  'storage through its wrapper': () =>
    tsquery('Identifier[name="localStorage"], ElementAccessExpression > [value="localStorage"]')
      .include('src/**/*.ts')
      .exclude('src/storage.ts')
      .help('Use load() and save() from src/storage.ts.'),
};
