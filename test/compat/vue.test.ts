import { guard, Retry } from 'rescata';
import { expect, test } from 'vitest';
import { computed, reactive } from 'vue';

test('Vue sees what a method changes in `guard(reactive(x))`, but not in the reverse', () => {
  function countSeenIn(wrap) {
    const store = wrap({
      count: 0,
      add() {
        this.count++;
      },
    });
    const seen = computed(() => store.count);
    expect(seen.value).toBe(0);
    store.add();
    return seen.value;
  }
  expect(countSeenIn((store) => guard(reactive(store), Retry()))).toBe(1);
  expect(countSeenIn((store) => reactive(guard(store, Retry())))).toBe(0);
});
