import { APP_CONFIG, COUNTER_STYLES, PAGE, PAGE_STYLES, type Template } from './template';

export const vue: Template = {
  config: APP_CONFIG,
  compilerOptions: { jsx: 'preserve', types: ['webpack-prefab/client'] },
  settings: { dependencies: { vue: '^3.5.0' } },
  packages: {
    '@vitejs/plugin-vue': '^6.0.0',
    '@vue/test-utils': '^2.4.6',
    jsdom: '^26.1.0',
    vitest: '^3.2.4',
    'vue-loader': '^17.4.2',
    'vue-tsc': '^3.1.0',
  },
  scripts: { test: 'vitest run' },
  files: {
    'vitest.config.mjs': `import vue from '@vitejs/plugin-vue';
import { prefab } from 'webpack-prefab/vitest';

export default { plugins: [prefab(), vue()], test: { environment: 'jsdom' } };
`,
    'src/index.html': PAGE,
    'src/index.css': PAGE_STYLES,
    'src/index.ts': `import { createApp } from 'vue';
import App from './App.vue';
import './index.css';

createApp(App).mount('#root');
`,
    'src/App.vue': `<script setup lang="ts">
import ClickCounter from './ClickCounter.vue';
</script>

<template>
  <main>
    <h1>Edit src/App.vue, and this page follows.</h1>
    <ClickCounter />
  </main>
</template>
`,
    'src/ClickCounter.vue': `<script setup lang="ts">
import { ref } from 'vue';
import styles from './ClickCounter.module.css';

const count = ref(0);
</script>

<template>
  <button :class="styles.counter" @click="count++">Clicks: {{ count }}</button>
</template>
`,
    'src/ClickCounter.module.css': COUNTER_STYLES,
    'src/ClickCounter.test.ts': `import { mount } from '@vue/test-utils';
import { expect, test } from 'vitest';
import ClickCounter from './ClickCounter.vue';

test('counts clicks', async () => {
  const counter = mount(ClickCounter);
  await counter.trigger('click');
  expect(counter.text()).toBe('Clicks: 1');
});
`,
  },
};
