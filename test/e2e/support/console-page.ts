import { expect, type Locator, type Page } from '@playwright/test';

/** The console's screen as an operator uses it, in a browser or in the desktop window. */
export class ConsolePage {
  readonly page: Page;
  readonly proposalPanel: Locator;
  /** Uncaught errors and breaches of the content security policy. */
  readonly faults: string[] = [];

  constructor(page: Page) {
    this.page = page;
    this.proposalPanel = page.getByRole('region', { name: 'Proposal' });
    page.on('pageerror', (error) => this.faults.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) this.faults.push(message.text());
    });
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  proposal(title = 'Open C2-D1'): Locator {
    return this.proposalPanel.getByRole('heading', { name: title });
  }

  /** Its class is its state. */
  breaker(lineId: string): Locator {
    return this.page.locator(`[data-key="line:${lineId}"] .breaker`).first();
  }

  /** As the status bar shows it. */
  async lossMw(): Promise<number> {
    const title = await this.page.getByTitle(/^Loss: \d/).getAttribute('title');
    return parseFloat(title!.replace('Loss: ', ''));
  }

  /** Answers the dialog that asks who is at the desk. */
  async giveName(name: string): Promise<void> {
    const dialog = this.page.getByRole('dialog', { name: 'Sign in' });
    await dialog.getByLabel('Name').fill(name);
    await dialog.getByRole('button', { name: 'Sign in' }).click();
    await expect(dialog).toBeHidden();
  }

  /** `name` is for a console where nobody is signed in yet. */
  async select(title?: string, name?: string): Promise<void> {
    await expect(this.proposal(title)).toBeVisible();
    await this.button('Select').click();
    if (name) await this.giveName(name);
    await expect(this.button('Confirm')).toBeVisible();
  }

  async approve(title?: string, name?: string): Promise<void> {
    await this.select(title, name);
    await this.acceptRisks();
    await this.button('Confirm').click();
  }

  /** Of the selected option, if it has any that need it. */
  async acceptRisks(): Promise<void> {
    for (const box of await this.proposalPanel.getByRole('checkbox', { name: /^I accept/ }).all()) await box.check();
  }
}
