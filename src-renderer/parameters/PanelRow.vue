<template>
  <div class="panel-row">
    <div class="name"><slot name="name" /></div>
    <div class="control"><slot /></div>
    <slot name="after" />
  </div>
</template>

<style scoped>
.panel-row {
  display: grid;
  grid-template-columns: clamp(84px, 31%, 150px) minmax(0, 1fr) 20px;
  align-items: center;
  gap: 3px 4px;
  padding: 2px 4px 2px 12px;
}

.name {
  position: relative;
  min-width: 0;
  color: var(--text-dim);
  line-height: 13px;
  overflow-wrap: anywhere;
}

.control {
  display: flex;
  align-items: center;
  gap: 3px;
  min-width: 0;
}

.wide .control {
  grid-column: 1 / -1;
  padding-right: 8px;
}

.control > :deep(.field) {
  flex: 1;
  width: 0;
}
</style>
