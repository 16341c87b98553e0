import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Length, Matches, Min, NotEquals } from 'class-validator';

export class CreateProductDto {
  /** The stock-keeping unit: capitals, digits and dashes. */
  @Matches(/^[A-Z0-9-]{3,20}$/)
  sku!: string;

  @IsString()
  @Length(1, 100)
  name!: string;

  /** How many are on the shelf. */
  @IsOptional()
  @IsInt()
  @Min(0)
  stock?: number;
}

export class AdjustStockDto {
  /** Positive for a delivery, negative for a sale. */
  @IsInt()
  @NotEquals(0)
  change!: number;
}

export class ProductFilterDto {
  /** Only products with at most this many on the shelf. */
  @IsOptional()
  @Type(() => Number)
  @IsInt()
  @Min(0)
  maxStock?: number;
}
