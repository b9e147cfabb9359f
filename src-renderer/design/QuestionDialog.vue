<script setup lang="ts">
import ModalDialog from './ModalDialog.vue';
import { questions } from './questions';
import TextButton from './TextButton.vue';
</script>

<template>
  <ModalDialog
    v-for="question in questions.slice(0, 1)"
    :key="question.title"
    :title="question.title"
    @close="question.answer()"
  >
    <p class="message">{{ question.message }}</p>
    <template #footer>
      <TextButton
        v-for="choice in question.choices"
        :key="choice.value"
        :primary="choice.primary"
        :autofocus="choice.primary"
        @click="question.answer(choice.value)"
      >
        {{ choice.label }}
      </TextButton>
    </template>
  </ModalDialog>
</template>

<style scoped>
.message {
  color: var(--text-dim);
  white-space: pre-line;
}
</style>
