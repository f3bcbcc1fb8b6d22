import { applyRules, Rescue } from 'rescata';
import { DataTypes, Model, Sequelize, UniqueConstraintError } from 'sequelize';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MORE_EXAMPLES } from '../package/examples.js';
import { postgresServer } from './clients/servers.js';
import { loadExample } from './load-example.js';

class AppError extends Error {}

describe('Sequelize', () => {
  async function connect() {
    const server = await postgresServer();
    const sequelize = new Sequelize(server.url, { logging: false, pool: { max: 1 } });
    onTestFinished(() => sequelize.close().then(server.close));
    return { server, sequelize };
  }

  test('a retried transaction loses its UPDATE unless it loads the instance', async () => {
    const { server, sequelize } = await connect();
    const { Checkout, Order } = await loadExample(MORE_EXAMPLES, 'sequelize');
    await Order.init({ paid: DataTypes.BOOLEAN }, { sequelize }).sync();
    const checkout = new Checkout(sequelize, (transaction) =>
      sequelize.query('delete from t where not keep', { transaction }),
    );

    async function outcomeOf(pay) {
      const order = await Order.create({ paid: false });
      await server.reset(1);
      await pay(order);
      return { billed: (await server.rows()).length === 1, paid: (await order.reload()).paid };
    }
    expect(await outcomeOf((each) => checkout.wrong(each))).toEqual({ billed: true, paid: false });
    expect(await outcomeOf(({ id }) => checkout.right(id))).toEqual({ billed: true, paid: true });
  });

  test('a class-wide `as` makes `findOrCreate` lose a race, and one with `only` does not', async () => {
    const { sequelize } = await connect();
    class Tag extends Model {}
    const name = { type: DataTypes.STRING, unique: true };
    await Tag.init({ name }, { sequelize, timestamps: false }).sync();
    // The other call's row arrives between this one's SELECT and its INSERT.
    Tag.beforeCreate((tag, { transaction }) =>
      sequelize.query('insert into "Tags" (name) values (?)', {
        replacements: [tag.name],
        transaction,
      }),
    );
    const race = (name) =>
      sequelize.transaction((transaction) => Tag.findOrCreate({ where: { name }, transaction }));
    const translating = {
      static: true,
      inherited: true,
      helpers: true,
      in: UniqueConstraintError,
      as: AppError,
    };

    const remove = applyRules(Tag, Rescue(translating));
    await expect(race('wrong')).rejects.toBeInstanceOf(AppError);
    remove();
    applyRules(Tag, Rescue({ ...translating, only: 'findOrCreate' }));
    expect(await race('right')).toMatchObject([{ name: 'right' }, false]);
  });
});
