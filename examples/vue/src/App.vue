<script setup lang="ts">
import { ref } from 'vue';

const cups = ref<number>(0);
</script>

<template>
  <main :class="$style.page">
    <img src="./logo.svg" alt="" />
    <button @click="cups++">Cups of tea: {{ cups }}</button>
  </main>
</template>

<style scoped lang="scss">
$brand: #4f46e5;

button {
  color: $brand;
}
</style>

<style module>
.page {
  display: flex;
  gap: 1rem;
  margin: 3rem;
}
</style>
